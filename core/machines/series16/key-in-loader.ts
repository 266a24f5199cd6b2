export const LOADER_ADDRESS = 1;

/**
 * The fifteen words that the operator keys into locations 1 to 17. They read a store address, then words of two
 * frames each, and run off their end into location 20, where the tape has just put its first word.
 */
export function keyInLoader(reader: "reader" | "asr-reader"): number[] {
  const device = reader === "reader" ? 0o01 : 0o04;
  return [
    0o010057, //          STA  57
    0o030000 | device, // OCP          start the reader
    0o131000 | device, // INA          pass over the leader
    0o002003, //          JMP  3
    0o101040, //          SNZ
    0o002003, //          JMP  3
    0o010000, //          STA  0       the first frame is the store address
    0o131000 | device, // INA          high byte
    0o002010, //          JMP  10
    0o041470, //          LGL  8
    0o130000 | device, // INA          low byte
    0o002013, //          JMP  13
    0o110000, //          STA* 0
    0o024000, //          IRS  0
    0o100040, //          SZE          a zero word skips to 21
  ];
}
