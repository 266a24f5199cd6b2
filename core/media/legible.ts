// Letters that people can read in the holes: five frames each, seven channels high, the top row in channel 1.
const LETTERS: Readonly<Record<string, string>> = {
  " ": "000000",
  A: "7c1211127c",
  B: "7f49494936",
  C: "3e41414122",
  D: "7f4141413e",
  E: "7f49494941",
  F: "7f09090901",
  G: "3e4149493a",
  H: "7f0808087f",
  I: "417f41",
  J: "304040403f",
  K: "7f08142241",
  L: "7f40404040",
  M: "7f020c027f",
  N: "7f0408107f",
  O: "3e4141413e",
  P: "7f09090906",
  Q: "3e4151215e",
  R: "7f09192946",
  S: "2649494932",
  T: "01017f0101",
  U: "3f4040403f",
  V: "0f3040300f",
  W: "7f2018207f",
  X: "6314081463",
  Y: "0304780403",
  Z: "6151494543",
  0: "3e5149453e",
  1: "427f40",
  2: "6251494946",
  3: "2241494936",
  4: "1814127f10",
  5: "2745454539",
  6: "3e49494932",
  7: "0171090503",
  8: "3649494936",
  9: "264949493e",
  "-": "080808",
  ".": "6060",
  "/": "2010080402",
  "!": "5f",
};

export const LEGIBLE_CHARACTERS = "letters, digits, blanks and - . / !";

/** The frames that spell `title`, or undefined if it has a character with no shape here. */
export function legibleFrames(title: string): number[] | undefined {
  const shapes = Array.from(title.toUpperCase(), (character) => LETTERS[character]);
  if (shapes.some((shape) => shape === undefined)) return undefined;
  return shapes.flatMap((shape) => [...(shape.match(/../g) ?? []).map((frame) => Number.parseInt(frame, 16)), 0]);
}
