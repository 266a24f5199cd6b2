import { html, nothing, type TemplateResult } from "lit";
import { customElement, state as local } from "lit/decorators.js";
import type { ShelfView } from "../../core/workstation/protocol.ts";
import { button, submitting } from "../controls.ts";
import { core } from "../core.ts";
import { download, fromBase64 } from "../files.ts";
import { Part } from "../part.ts";
import { state } from "../state.ts";

type SavedMachine = ShelfView["machines"][number];

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** The machines that the user has saved, and those that were kept before something replaced them. */
@customElement("ff-machines")
export class Machines extends Part {
  protected override readonly topics = ["shelf"] as const;
  @local() private opened?: string;

  protected override render(): TemplateResult {
    const { machines } = state.shelf;
    const cards = (rescued: boolean): TemplateResult[] =>
      machines.filter((machine) => machine.rescued === rescued).map((machine) => this.card(machine));
    const save = submitting(async (fields, form) => {
      const name = String(fields.get("name")).trim() || this.description.title;
      form.reset();
      await core.ask({ type: "save-machine", name });
    });
    return html`<section>
      <h3>Saved machines</h3>
      <form class="row" @submit=${save}>
        <input id="machine-name" name="name" maxlength="48" aria-label="Name for this machine" placeholder="A name" autocomplete="off" />
        <button>Save this one</button>
      </form>
      <ul>${cards(false)}</ul>
      ${cards(true).length > 0 ? html`<details><summary>Kept for you, before each boot or change</summary><ul>${cards(true)}</ul></details>` : nothing}
    </section>`;
  }

  private card({ name, savedAt }: SavedMachine): TemplateResult {
    const isOpen = this.opened === name;
    const flip = (): void => {
      this.opened = isOpen ? undefined : name;
    };
    const saveCopy = async (): Promise<void> => {
      const file = await core.ask({ type: "machine-file", name });
      if (file) download(file.name, fromBase64(file.base64));
    };
    const details = html`<div class="details row">
      <span class="faint">${WHEN.format(savedAt)}</span>
      ${button("Save a copy", saveCopy)} ${button("Remove", () => core.ask({ type: "remove-machine", name }))}
    </div>`;
    return html`<li class="card machine">
      <div class="spine">
        <button type="button" class="title" aria-expanded=${isOpen} @click=${flip}>${name}</button>
        ${button("Restore", () => core.ask({ type: "restore-machine", name }), { name: `Restore ${name}` })}
      </div>
      ${isOpen ? details : nothing}
    </li>`;
  }
}
