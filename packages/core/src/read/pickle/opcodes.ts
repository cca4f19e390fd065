/** The steps of a pickle that are read, by their names in Python's pickletools. */
const CODES = {
  PROTO: 0x80,
  FRAME: 0x95,
  MARK: 0x28,
  NONE: 0x4e,
  NEWTRUE: 0x88,
  NEWFALSE: 0x89,
  BININT1: 0x4b,
  BININT2: 0x4d,
  BININT: 0x4a,
  SHORT_BINUNICODE: 0x8c,
  BINUNICODE: 0x58,
  SHORT_BINBYTES: 0x43,
  BINBYTES: 0x42,
  EMPTY_TUPLE: 0x29,
  TUPLE1: 0x85,
  TUPLE2: 0x86,
  TUPLE3: 0x87,
  TUPLE: 0x74,
  EMPTY_DICT: 0x7d,
  SETITEM: 0x73,
  SETITEMS: 0x75,
  MEMOIZE: 0x94,
  BINPUT: 0x71,
  BINGET: 0x68,
  BINPERSID: 0x51,
  GLOBAL: 0x63,
  STACK_GLOBAL: 0x93,
  REDUCE: 0x52,
  BUILD: 0x62,
  STOP: 0x2e,
} as const;

export type Opcode = keyof typeof CODES;

export const OPCODE_OF_BYTE: ReadonlyMap<number, Opcode> = new Map(
  Object.entries(CODES).map(([name, byte]) => [byte, name as Opcode]),
);
