// Small programs of our own, for the assembler beside this file. Each starts at 1000.

/** PUT prints A, GET reads a key into A, and SAY prints the text that follows its call, up to a zero. */
export const TELETYPE_ROUTINES = `
  PUT: OCT 0; SKS 104; JMP *-1; OCP 104; OTA 4; JMP *-1; JMP* PUT
  GET: OCT 0; SKS 104; JMP *-1; OCP 4; INA 1004; JMP *-1; JMP* GET
  SAY: OCT 0; LDA* SAY; IRS SAY; SNZ; JMP* SAY; JST PUT; JMP SAY+1
  RETURN: OCT 215; STOP: OCT 256`;

export const say = (text) => `JST SAY; TEXT ${JSON.stringify(text)}; OCT 0`;

export const HELLO = `${say("HELLO\r\n")}; HLT; ${TELETYPE_ROUTINES}`;

/** Prompts with "?", and answers each line with "=" and the line again. A full stop halts it. */
export const PARROT = `
  ASK:  ${say("?")}; CRA; STA 0
  KEY:  JST GET; ERA STOP; SNZ; JMP QUIT; ERA STOP; STA* LINE; IRS 0; ERA RETURN; SZE; JMP KEY
        ${say("\n=")}; CRA; STA 0
  ECHO: LDA* LINE; JST PUT; IRS 0; ERA RETURN; SZE; JMP ECHO
        ${say("\n")}; JMP ASK
  QUIT: HLT; JMP ASK
  LINE: DAC 2000,1
  ${TELETYPE_ROUTINES}`;

/** Punches what it reads, for ever. */
export const COPIER = "OCP 1; OCP 2; READ: INA 1001; JMP READ; OTA 2; JMP *-1; JMP READ";

/**
 * Keeps every device at work under clock interrupts: it prints and punches a tape up to its first blank frame,
 * then adds up keys until RETURN, and halts with their sum in A.
 */
export const JUGGLER = `
        LDA ONE; SMK 20; OCP 20; ENB; OCP 2; OCP 1
  COPY: INA 1001; JMP COPY; SNZ; JMP KEYS; OTA 2; JMP *-1; JST PUT; JMP COPY
  KEYS: OCP 101; JST GET; IMA SUM; ADD SUM; IMA SUM; ERA RETURN; SZE; JMP KEYS
        ${say("\nDONE")}; OCP 220; LDA SUM; HLT
  TICK: OCT 0; IRS TICKS; STA KEPT; LDA WAIT; STA 61; LDA KEPT; OCP 20; ENB; JMP* TICK
  ONE: OCT 1; WAIT: OCT -2; SUM: OCT 0; TICKS: OCT 0; KEPT: OCT 0
  ${TELETYPE_ROUTINES}
        ORG 61; OCT -1,0; DAC TICK`;
