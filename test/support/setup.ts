import fc from "fast-check";

// Property tests are seeded, so a failure repeats. FANFOLD_SEED tries other cases.
fc.configureGlobal({ seed: Number(process.env.FANFOLD_SEED ?? 516) });
