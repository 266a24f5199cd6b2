import { resolve } from "node:path";
import envPaths from "env-paths";

/** The folder for saved work. */
export function homeFolder(): string {
  const chosen = process.env.FANFOLD_HOME;
  return chosen ? resolve(chosen) : envPaths("fanfold", { suffix: "" }).data;
}
