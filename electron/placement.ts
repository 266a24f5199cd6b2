import type { Rectangle } from "electron";

/** Moves and shrinks `bounds` to lie wholly in the work area that shows most of it. Nothing, if none shows any. */
export function onScreen(bounds: Rectangle, workAreas: readonly Rectangle[]): Rectangle | undefined {
  const showing = workAreas.filter((area) => overlap(bounds, area) > 0);
  const area = showing.sort((one, other) => overlap(bounds, other) - overlap(bounds, one)).at(0);
  if (!area) return undefined;
  const width = Math.min(bounds.width, area.width);
  const height = Math.min(bounds.height, area.height);
  return {
    x: clamp(bounds.x, area.x, area.x + area.width - width),
    y: clamp(bounds.y, area.y, area.y + area.height - height),
    width,
    height,
  };
}

function overlap(one: Rectangle, other: Rectangle): number {
  const width = Math.min(one.x + one.width, other.x + other.width) - Math.max(one.x, other.x);
  const height = Math.min(one.y + one.height, other.y + other.height) - Math.max(one.y, other.y);
  return Math.max(width, 0) * Math.max(height, 0);
}

function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}
