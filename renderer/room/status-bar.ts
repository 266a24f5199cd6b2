import { html, nothing, type TemplateResult } from "lit";
import { customElement } from "lit/decorators.js";
import type { Status } from "../../core/workstation/protocol.ts";
import { button, submitting } from "../controls.ts";
import { core } from "../core.ts";
import { Part } from "../part.ts";
import { notify, state } from "../state.ts";
import { ACTIONS } from "./actions.ts";

const PILOT: Record<Status["activity"], string> = {
  wired: "wanting",
  off: "",
  stopped: "",
  loading: "on",
  running: "on",
  "awaiting-key": "on",
  starved: "wanting",
  looping: "wanting",
};

const LOST: Status = { activity: "starved", text: "The core process has stopped. Waiting for it to come back" };

/** Says what the machine is waiting for, and takes script commands. */
@customElement("ff-status-bar")
export class StatusBar extends Part {
  protected override readonly topics = ["view", "connection"] as const;
  private readonly history: string[] = [];
  private recalled = 0;

  protected override render(): TemplateResult {
    const { activity, text } = state.connection === "lost" ? LOST : this.view.status;
    return html`
      <span class="pilot ${PILOT[activity]}"></span>
      <p role="status" title=${text}>${text}</p>
      ${this.view.busy ? button("Stop waiting", () => core.ask({ type: "abandon" }), { class: "staff" }) : nothing}
      ${this.view.exhibiting ? button("End exhibit", ACTIONS.exhibit.perform, { class: "quiet" }) : nothing}
      <form class="staff" @submit=${submitting((fields, form) => this.run(String(fields.get("command")), form))}>
        <input
          id="command"
          name="command"
          aria-label="Command"
          placeholder="Command, such as help"
          autocomplete="off"
          spellcheck="false"
          @keydown=${this.recall}
        />
      </form>
    `;
  }

  private async run(line: string, form: HTMLFormElement): Promise<void> {
    if (line.trim() === "") return;
    this.recalled = this.history.push(line);
    form.reset();
    const printed = await core.command(line);
    if (printed?.length) notify(printed.join("\n"), false, true);
  }

  private recall(event: KeyboardEvent): void {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    this.recalled = Math.min(Math.max(this.recalled + step, 0), this.history.length);
    (event.target as HTMLInputElement).value = this.history[this.recalled] ?? "";
  }
}
