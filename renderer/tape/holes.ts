// Eight-channel tape, in inches. From its guiding edge come channels 1 to 3, the feed holes, then channels 4 to 8.
export const PITCH = 0.1;
const FEED_TRACK = 0.392;
const FEED_HOLE = 0.046;
const DATA_HOLE = 0.072;

/** How far from the guiding edge a channel's holes lie. Channel 1 is the lowest bit. */
export const trackOf = (channel: number): number => FEED_TRACK + PITCH * (channel <= 3 ? channel - 4 : channel - 3);

export interface TapeStretch {
  /** The frames that exist; any other number gives undefined. */
  readonly frameAt: (index: number) => number | undefined;
  readonly first: number;
  readonly end: number;
  readonly colour: string;
}

/**
 * Draws tape along the x axis, one inch wide from y = 0, in a pen that is scaled to inches.
 * It begins with frame `first` at x = 0. The holes are real: what lies behind shows through.
 */
export function drawTape(pen: CanvasRenderingContext2D, { frameAt, first, end, colour }: TapeStretch): void {
  const hole = (x: number, y: number, diameter: number): void => {
    pen.moveTo(x + diameter / 2, y);
    pen.arc(x, y, diameter / 2, 0, 2 * Math.PI);
  };
  pen.beginPath();
  pen.rect(0, 0, (end - first) * PITCH, 1);
  for (let index = first; index < end; index++) {
    const frame = frameAt(index);
    const x = (index - first + 0.5) * PITCH;
    if (frame === undefined) continue;
    hole(x, FEED_TRACK, FEED_HOLE);
    for (let channel = 1; channel <= 8; channel++)
      if (frame & (1 << (channel - 1))) hole(x, trackOf(channel), DATA_HOLE);
  }
  pen.fillStyle = colour;
  pen.fill("evenodd");
}

export const octal = (frame: number): string => frame.toString(8).padStart(3, "0");
