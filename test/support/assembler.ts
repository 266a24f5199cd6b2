import { INDEXED, INDIRECT, INSTRUCTIONS, SECTOR, THIS_SECTOR } from "../../core/machines/series16/instructions.ts";

/**
 * Just enough assembler for tests. Statements are `[LABEL:] OP[*] [OPERAND[,1]]`, parted by new lines or semicolons.
 * Numbers are octal. Besides instructions it knows ORG, OCT, DAC, and TEXT with a character to a word.
 */
export function assemble(source, origin = 0o1000) {
  const statements = source
    .split(/[\n;]/)
    .map((line) => /^\s*(?:(\w+):)?\s*(\w+)?(\*?)\s*(.*?)\s*$/.exec(line))
    .map(([, label, op, star, operand]) => ({ label, op, indirect: star === "*", operand }));
  const symbols = {};
  const pass = (isLast) => {
    const segments = [{ address: origin, words: [] }];
    for (const statement of statements) {
      const segment = segments.at(-1);
      const here = segment.address + segment.words.length;
      const evaluate = (text) => valueOfExpression(text, { ...symbols, "*": here }, isLast);
      if (statement.label) symbols[statement.label] = here;
      if (statement.op === "ORG") segments.push({ address: evaluate(statement.operand), words: [] });
      else if (statement.op) segment.words.push(...wordsOf(statement, here, evaluate));
    }
    return segments.filter(({ words }) => words.length > 0);
  };
  pass(false);
  return { segments: pass(true), symbols };
}

/** The word for one instruction at 1000. */
export const wordOf = (statement) => assemble(statement).segments[0].words[0];

function valueOfExpression(text, symbols, mustBeKnown) {
  let sum = 0;
  for (const [, sign, term] of text.matchAll(/([+-]?)(\w+|\*)/g)) {
    const value = /^[0-7]+$/.test(term) ? Number.parseInt(term, 8) : symbols[term];
    if (value === undefined && mustBeKnown) throw new Error(`${term} is not defined`);
    sum += (sign === "-" ? -1 : 1) * (value ?? 0);
  }
  return sum & 0o177777;
}

function wordsOf({ op, indirect, operand }, here, evaluate) {
  if (op === "TEXT") return Array.from(JSON.parse(operand), (character) => character.charCodeAt(0) | 0o200);
  if (op === "OCT") return operand.split(",").map(evaluate);
  const [expression, index] = operand.split(",");
  const value = evaluate(expression);
  const flags = (indirect ? INDIRECT : 0) | (index ? INDEXED : 0);
  if (op === "DAC") return [flags | value];
  const instruction = INSTRUCTIONS.find(({ mnemonic }) => mnemonic === op);
  if (!instruction) throw new Error(`${op} is not an instruction`);
  if (instruction.form === "shift") return [instruction.code | (-value & 0o77)];
  if (instruction.form !== "memory") return [instruction.code | value];
  const sector = value & SECTOR;
  if (sector !== 0 && sector !== (here & SECTOR)) throw new Error(`${op} ${operand} is out of reach`);
  return [instruction.code | flags | (sector === 0 ? 0 : THIS_SECTOR) | (value & 0o777)];
}
