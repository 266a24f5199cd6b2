import { BELL, graphicOf, LINE_FEED, RETURN } from "../../core/peripherals/asr33/codes.ts";
import type { DeviceView, Frame } from "../../core/workstation/protocol.ts";
import { state } from "../state.ts";

/** A mechanical noise: a burst of hiss through a filter, dying away. Times are in seconds. */
interface Knock {
  readonly hertz: number;
  readonly level: number;
  readonly decay: number;
  readonly delay?: number;
}

const CLUTCH: Knock[] = [{ hertz: 900, level: 0.25, decay: 0.02 }];
const STRIKE: Knock[] = [
  ...CLUTCH,
  { hertz: 2600, level: 0.8, decay: 0.022, delay: 0.012 },
  { hertz: 170, level: 1.6, decay: 0.05, delay: 0.012 },
];
const FEED: Knock[] = [
  { hertz: 1500, level: 0.4, decay: 0.02 },
  { hertz: 520, level: 0.8, decay: 0.05, delay: 0.035 },
];
const FLY_BACK: Knock[] = [
  { hertz: 700, level: 0.3, decay: 0.2 },
  { hertz: 120, level: 2.6, decay: 0.1, delay: 0.15 },
];
const TAPE: Record<DeviceView["kind"], Knock[]> = {
  reader: [{ hertz: 3600, level: 0.18, decay: 0.02 }],
  punch: [{ hertz: 1100, level: 0.7, decay: 0.025 }],
};
const BELL_PARTIALS = [
  { hertz: 1870, level: 0.22, decay: 1.1 },
  { hertz: 4410, level: 0.07, decay: 0.4 },
];

const START_UP_MS = 600;
const VOLUME = 0.35;
const MOTOR_LEVEL = 0.05;
/** The motor is heard this long after the last character. A hum all day would wear. */
const MOTOR_RUN_ON = 4;
/** Faster than this, separate noises would only add up to a roar. */
const SHORTEST_GAP = 0.03;

/** The sounds of the teletype and the tape gear, all synthesised. */
export class Sounds {
  private audio?: { context: AudioContext; output: GainNode; motor: GainNode; hiss: AudioBuffer };
  private readonly positions = new Map<string, number | undefined>();
  private readonly lastHeard = new Map<Knock[], number>();
  private restTimer?: number;

  constructor() {
    // Opening the sound device takes a tenth of a second, which neither the first paint nor the first key should wait for.
    setTimeout(() => this.startUp(), START_UP_MS);
  }

  hear({ printed = [], view }: Frame): void {
    const moved = (view?.devices ?? []).filter((device) => this.hasMoved(device));
    if (state.view?.preferences.muted) {
      void this.audio?.context.suspend();
      return;
    }
    // A page may not make a sound before it has been touched.
    if (printed.length + moved.length === 0 || !navigator.userActivation.hasBeenActive) return;
    this.wake();
    if (printed.includes(BELL)) this.ring();
    for (const code of printed) this.knock(noiseOf(code));
    for (const { kind } of moved) this.knock(TAPE[kind]);
  }

  private hasMoved({ name, tape, running }: DeviceView): boolean {
    const before = this.positions.get(name);
    this.positions.set(name, tape?.position);
    return running && before !== undefined && tape !== undefined && tape.position > before;
  }

  private startUp(): void {
    this.audio = buildAudio();
    this.restSoon();
  }

  private restSoon(): void {
    clearTimeout(this.restTimer);
    this.restTimer = window.setTimeout(() => this.audio?.context.suspend(), (MOTOR_RUN_ON + 3) * 1000);
  }

  private wake(): void {
    if (!this.audio) return;
    const { context, motor } = this.audio;
    void context.resume();
    motor.gain.cancelScheduledValues(context.currentTime);
    motor.gain.setTargetAtTime(MOTOR_LEVEL, context.currentTime, 0.08);
    motor.gain.setTargetAtTime(0, context.currentTime + MOTOR_RUN_ON, 0.5);
    this.restSoon();
  }

  private knock(knocks: Knock[]): void {
    if (!this.audio || this.tooSoonFor(knocks, SHORTEST_GAP)) return;
    const { context, hiss } = this.audio;
    for (const knock of knocks) {
      const source = new AudioBufferSourceNode(context, { buffer: hiss });
      const filter = new BiquadFilterNode(context, { type: "bandpass", frequency: knock.hertz, Q: 1.4 });
      this.sound(source, source.connect(filter), knock);
    }
  }

  private ring(): void {
    if (!this.audio || this.tooSoonFor(BELL_PARTIALS, 3 * SHORTEST_GAP)) return;
    for (const partial of BELL_PARTIALS) {
      const tone = new OscillatorNode(this.audio.context, { frequency: partial.hertz });
      this.sound(tone, tone, partial);
    }
  }

  private tooSoonFor(knocks: Knock[], gap: number): boolean {
    const now = performance.now() / 1000;
    if (now - (this.lastHeard.get(knocks) ?? -gap) < gap) return true;
    this.lastHeard.set(knocks, now);
    return false;
  }

  private sound(source: AudioScheduledSourceNode, voice: AudioNode, { level, decay, delay = 0 }: Knock): void {
    if (!this.audio) return;
    const { context, output } = this.audio;
    const start = context.currentTime + delay;
    const envelope = new GainNode(context, { gain: 0 });
    envelope.gain.setValueAtTime(level * (0.85 + Math.random() * 0.3), start).setTargetAtTime(0, start, decay / 3);
    voice.connect(envelope).connect(output);
    source.start(start);
    source.stop(start + decay * 2);
  }
}

function noiseOf(code: number): Knock[] {
  if (code === RETURN) return FLY_BACK;
  if (code === LINE_FEED) return FEED;
  return graphicOf(code)?.trim() ? STRIKE : CLUTCH;
}

function buildAudio(): NonNullable<Sounds["audio"]> {
  const context = new AudioContext();
  const output = new GainNode(context, { gain: VOLUME });
  const motor = new GainNode(context, { gain: 0 });
  const hiss = new AudioBuffer({ length: context.sampleRate, sampleRate: context.sampleRate });
  hiss.copyToChannel(
    Float32Array.from({ length: hiss.length }, () => Math.random() * 2 - 1),
    0,
  );
  // A synchronous motor: the hum of the mains, and the rush of its gears.
  const hum = new OscillatorNode(context, { type: "sawtooth", frequency: 60 });
  const gears = new AudioBufferSourceNode(context, { buffer: hiss, loop: true });
  const muffle = new BiquadFilterNode(context, { type: "lowpass", frequency: 420 });
  for (const source of [hum, gears]) {
    source.connect(muffle);
    source.start();
  }
  muffle.connect(motor).connect(output).connect(context.destination);
  return { context, output, motor, hiss };
}
