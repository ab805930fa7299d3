// The messages of a login, as far as Roost reads or writes them.

export const CAN = {
  nameDatabase: 1 << 3,
  compress: 1 << 5,
  protocol41: 1 << 9,
  tls: 1 << 11,
  countProof: 1 << 15,
  namePlugin: 1 << 19,
  sendAttributes: 1 << 20,
  sendLongProof: 1 << 21,
} as const;

/** TLS, and MySQL 8's zstd, attributes in queries and second factor. Each would hide or change what Roost must read. */
const WITHHELD = CAN.tls | (1 << 26) | (1 << 27) | (1 << 28);

export const ANSWER = { ok: 0x00, more: 0x01, switchPlugin: 0xfe, error: 0xff } as const;

class Fields {
  at = 0;
  private readonly payload: Buffer;

  constructor(payload: Buffer) {
    this.payload = payload;
  }

  take(length: number): Buffer {
    return this.payload.subarray(this.at, (this.at += length));
  }

  untilNul(): Buffer {
    const end = this.payload.indexOf(0, this.at);
    const field = this.take((end < 0 ? this.payload.length : end) - this.at);
    this.at++;
    return field;
  }

  counted(mayBeLong: boolean): Buffer {
    const first = this.take(1).readUInt8();
    return this.take(mayBeLong && first === 0xfc ? this.take(2).readUInt16LE() : first);
  }
}

const terminated = (text: string): Buffer => Buffer.from(`${text}\0`);

export interface Challenge {
  readonly plugin: string;
  readonly nonce: Buffer;
}

export interface Greeting extends Challenge {
  /** The same greeting, with another plugin and without what is withheld. */
  passOn(plugin: string): Buffer;
}

export function readGreeting(payload: Buffer): Greeting {
  const fields = new Fields(payload);
  fields.untilNul();
  const nonceStart = fields.take(13).subarray(4, 12);
  const flagsAt = fields.at;
  fields.take(18);
  const nonce = Buffer.concat([nonceStart, fields.take(13).subarray(0, 12)]);
  const pluginAt = fields.at;
  const passOn = (plugin: string): Buffer => {
    const copy = Buffer.concat([payload.subarray(0, pluginAt), terminated(plugin)]);
    copy.writeUInt16LE(copy.readUInt16LE(flagsAt) & ~WITHHELD & 0xffff, flagsAt);
    copy.writeUInt16LE(copy.readUInt16LE(flagsAt + 5) & ~(WITHHELD >>> 16), flagsAt + 5);
    return copy;
  };
  return { nonce, plugin: fields.untilNul().toString(), passOn };
}

export interface Login {
  readonly flags: number;
  /** The longest packet, the character set, and MariaDB's own flags. */
  readonly preferences: Buffer;
  readonly user: string;
  readonly proof: Buffer;
  /** Empty for none. */
  readonly database: string;
  readonly plugin: string;
}

export function readLogin(payload: Buffer): Login {
  const fields = new Fields(payload);
  const flags = fields.take(4).readInt32LE();
  if (flags & CAN.tls) throw new Error("Roost's database takes no TLS, since it is reached only on this machine.");
  if (!(flags & CAN.protocol41)) throw new Error('This client is too old.');
  return {
    flags,
    preferences: fields.take(28),
    user: fields.untilNul().toString(),
    proof: fields.counted((flags & CAN.sendLongProof) !== 0),
    database: flags & CAN.nameDatabase ? fields.untilNul().toString() : '',
    plugin: flags & CAN.namePlugin ? fields.untilNul().toString() : '',
  };
}

export function writeLogin({ flags, preferences, user, proof, database, plugin }: Login): Buffer {
  const head = Buffer.alloc(4);
  head.writeInt32LE((flags & ~WITHHELD & ~CAN.sendAttributes) | CAN.nameDatabase | CAN.countProof | CAN.namePlugin);
  const names = [terminated(database), terminated(plugin)];
  return Buffer.concat([head, preferences, terminated(user), Buffer.of(proof.length), proof, ...names]);
}

export function readSwitch(payload: Buffer): Challenge {
  const fields = new Fields(payload.subarray(1));
  return { plugin: fields.untilNul().toString(), nonce: fields.take(20) };
}

export const writeSwitch = ({ plugin, nonce }: Challenge): Buffer =>
  Buffer.concat([Buffer.of(ANSWER.switchPlugin), terminated(plugin), nonce, Buffer.of(0)]);

/** An error that stands in for the greeting has no `state`. Clients keep 511 bytes of the message. */
export function writeError(code: number, state: string | undefined, message: string): Buffer {
  const text = Buffer.from((state === undefined ? '' : `#${state}`) + message.replace(/\s+/g, ' ')).subarray(0, 500);
  return Buffer.concat([Buffer.of(ANSWER.error, code & 0xff, code >> 8), text]);
}
