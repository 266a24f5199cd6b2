/** Runs the desktop window until it closes. Returns why not, if it cannot start: words to follow "because". */
export async function openWindow(_path: string | undefined): Promise<string | undefined> {
  return "the desktop shell is not built";
}
