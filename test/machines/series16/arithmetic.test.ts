import fc from "fast-check";
import { expect, test } from "vitest";
import { signed } from "../../../core/machines/series16/instructions.ts";
import { Rig } from "../../support/rig.ts";

const word = fc.integer({ min: 0, max: 0o177777 });
const double = fc.integer({ min: -(2 ** 30), max: 2 ** 30 - 1 });
const halves = (value) => ({ A: (value >> 15) & 0o177777, B: value & 0o77777 });

/** Returns the way to run `source` again and again, with given registers and words at 100. */
function calculator(source, options = ["hsa"]) {
  const rig = Rig.holding(`${source}; HLT`, { options });
  return (registers, words = []) => {
    rig.operate({ kind: "clear" }).operate({ kind: "deposit", address: 0o100, words });
    rig.set({ ...registers, P: 0o1000 }).run();
    return { ...rig.registers, pair: [rig.word(0o100), rig.word(0o101)] };
  };
}

test("MPY leaves 31 bits, with the top of B clear and C as it was", () => {
  const multiply = calculator("MPY 100");
  fc.assert(
    fc.property(word, word, word, fc.nat(1), (A, B, operand, C) => {
      expect(multiply({ A, B, C }, [operand])).toMatchObject({ ...halves(signed(A) * signed(operand)), C });
    }),
  );
  expect(multiply({ A: 0o100000 }, [0o100000])).toMatchObject({ A: 0o100000, B: 0, C: 0 });
});

test("DIV truncates, gives the remainder the dividend's sign, and ignores the top of B", () => {
  const divide = calculator("DIV 100");
  const small = fc.integer({ min: -32767, max: 32767 }).filter((value) => value !== 0);
  fc.assert(
    fc.property(small, small, fc.nat(), fc.constantFrom(0, 0o100000), (quotient, divisor, seed, top) => {
      const remainder = Math.sign(quotient * divisor) * (seed % Math.abs(divisor));
      const { A, B } = halves(quotient * divisor + remainder);
      const result = divide({ A, B: B | top, C: 1 }, [divisor & 0o177777]);
      expect(result).toMatchObject({ A: quotient & 0o177777, B: remainder & 0o177777, C: 0 });
    }),
  );
});

test("DIV sets C when the quotient cannot fit", () => {
  const divide = calculator("DIV 100");
  const overflows = [divide({ B: 7 }, [0]), divide({ A: 5 }, [5]), divide({ A: 0o177772 }, [5])];
  expect(overflows.map(({ C }) => C)).toEqual([1, 1, 1]);
});

test.each([
  ["ADD", 1],
  ["SUB", -1],
])("%s in double precision reports overflow in C", (mnemonic, sign) => {
  const operate = calculator(`DBL; ${mnemonic} 100`);
  fc.assert(
    fc.property(double, double, (one, other) => {
      const exact = one + sign * other;
      const C = Number(exact < -(2 ** 30) || exact >= 2 ** 30);
      expect(operate(halves(one), Object.values(halves(other)))).toMatchObject({ ...halves(exact), C });
    }),
  );
});

test("at an odd address a double load uses the pair below, and a double store leaves only B", () => {
  expect(calculator("DBL; LDA 101")({}, [1, 2])).toMatchObject({ A: 1, B: 2 });
  expect(calculator("DBL; STA 100")({ A: 3, B: 4 }, [1, 2]).pair).toEqual([3, 4]);
  expect(calculator("DBL; STA 101")({ A: 3, B: 4 }, [1, 2]).pair).toEqual([1, 4]);
  expect(calculator("DBL; SGL; STA 100")({ A: 3, B: 4 }, [1, 2]).pair).toEqual([3, 2]);
});

test("NRM shifts until the top two bits differ, and SCA gives the count", () => {
  expect(calculator("NRM")({ B: 0o100001 })).toMatchObject({ A: 0o40000, B: 0o100000 });
  expect(calculator("NRM; SCA")({ B: 1 }).A).toBe(29);
  expect(calculator("NRM; SCA")({ A: 0o170000 }).A).toBe(3);
  expect(calculator("NRM; SCA")({}).A).toBe(0);
});

test("INK reads back the keys that OTK wrote", () => {
  expect(calculator("OTK; CRA; INK")({ A: 0o140025 })).toMatchObject({ A: 0o140025, C: 1 });
});

test("without the option its instructions change nothing", () => {
  const result = calculator("MPY 100; DIV 100; NRM; SCA; DBL; STA 100", [])({ A: 3, B: 4 }, [5, 6]);
  expect(result).toMatchObject({ A: 3, B: 4, pair: [3, 6] });
});
