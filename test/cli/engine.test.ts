import { expect, onTestFinished, test } from "vitest";
import { Engine } from "../../core/host/engine.ts";
import { seconds } from "../../core/sim/time.ts";
import { waitFor } from "../../core/workstation/waits.ts";

test.each(["before", "after"])("a procedure is abandoned by a signal that comes %s it begins", async (when) => {
  const engine = new Engine();
  onTestFinished(() => engine.stop());
  const controller = new AbortController();
  if (when === "before") controller.abort();
  const waiting = engine.perform(waitFor(engine.workstation, seconds(3600)), controller.signal);
  controller.abort();
  await expect(waiting).rejects.toThrow("stopped by the operator");
});
