// Passes a client's commands on to the server, with its own database in the place of whichever it names.
import type { Socket } from 'node:net';
import { toBytes, toText, type Bytes } from '../../../text/bytes.ts';
import { withStandIn } from '../default-collation.ts';
import { encodePacket, PacketSplitter } from './packets.ts';
import { Renaming } from './renaming.ts';

const COMMAND = { useDatabase: 0x02, query: 0x03, changeUser: 0x11, prepare: 0x16, reset: 0x1f } as const;

/** A longer statement is data, and would take long to look through. */
const LONGEST_RENAMED = 1 << 20;

function rewritten(payload: Buffer, renaming: Renaming, standIn: string | undefined): Buffer {
  const [command] = payload;
  const withText = (change: (text: Bytes) => Bytes): Buffer =>
    Buffer.concat([payload.subarray(0, 1), Buffer.from(change(payload.toString('latin1', 1)), 'latin1')]);
  // PHP logs in anew when it takes up a persistent connection, only to get a clean session.
  if (command === COMMAND.changeUser) return Buffer.of(COMMAND.reset);
  if (payload.length > LONGEST_RENAMED) return payload;
  if (command === COMMAND.useDatabase) return withText((name) => renaming.choose(name));
  return command === COMMAND.query || command === COMMAND.prepare
    ? withText((sql) => withStandIn(renaming.inSql(sql), standIn))
    : payload;
}

interface Session {
  readonly database: string;
  /** The name that the client gave when it logged in, or empty. */
  readonly asked: string;
  readonly standIn: string | undefined;
}

export function relayCommands(
  client: Socket,
  server: Socket,
  { database, asked, standIn }: Session,
  onRename: (asked: string) => void,
): void {
  const renaming = new Renaming(database, (name) => onRename(toText(name)));
  if (asked !== '') renaming.choose(toBytes(asked));
  const splitter = new PacketSplitter();
  let last = 0;
  server.on('drain', () => client.resume());
  client.on('data', (chunk: Buffer) => {
    splitter.push(chunk);
    for (let packet = splitter.next(); packet; packet = splitter.next()) {
      const { sequence, payload } = packet;
      // The numbers wrap around in the midst of a file for LOAD DATA.
      const isCommand = sequence === 0 && last !== 255;
      last = payload.length > 0 ? sequence : 0;
      if (
        !server.write(encodePacket({ sequence, payload: isCommand ? rewritten(payload, renaming, standIn) : payload }))
      )
        client.pause();
    }
  });
  client.resume();
}
