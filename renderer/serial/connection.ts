import { html, type TemplateResult } from "lit";
import type { ConnectionView, Role, Traffic } from "../../core/workstation/protocol.ts";
import { button } from "../controls.ts";
import { core } from "../core.ts";
import { meaningOf } from "../tape/bench-view.ts";
import { octal } from "../tape/holes.ts";

export const ROLE_TITLES: Record<Role, string> = {
  console: "A terminal",
  computer: "A computer",
  reader: "A tape reader",
  punch: "A tape punch",
};

/** Each byte in octal, under what it means. */
function monitored({ sent, codes }: Traffic): TemplateResult {
  const bytes = codes.map((code) => html`<span><b>${meaningOf(code).replace("space", "")}</b>${octal(code)}</span>`);
  return html`<div class="run ${sent ? "sent" : "received"}"><i>${sent ? "out" : "in"}</i><p>${bytes}</p></div>`;
}

export function connectionCard({ role, path, settings, plugged, totals, traffic }: ConnectionView): TemplateResult {
  return html`<section class="connection stack" aria-label="${ROLE_TITLES[role]} at ${path}">
    <div class="row">
      <span class="pilot ${plugged ? "on" : "wanting"}"></span>
      <strong class="spring">${ROLE_TITLES[role]}</strong>
      ${button("Disconnect", () => core.command(`disconnect ${role}`))}
    </div>
    <p class="faint">${path}: ${settings}</p>
    <p class=${plugged ? "faint" : "trouble-text"}>
      ${plugged ? `${totals.sent} bytes out, ${totals.received} in` : "Nothing is there. It connects by itself when there is."}
    </p>
    <div class="monitor" role="group" tabindex="0" aria-label="Line monitor"><div>${traffic.map(monitored)}</div></div>
  </section>`;
}
