// Answers a client's login in the server's place, and joins it to the server under a database's own account.
import { readFile } from 'node:fs/promises';
import net, { type Socket } from 'node:net';
import { systemCode } from '../../../platform/system-error.ts';
import { toError } from '../../../text/errors.ts';
import type { Account } from '../accounts.ts';
import type { Endpoint } from '../server/endpoint.ts';
import { relayCommands } from './commands.ts';
import * as messages from './messages.ts';
import { Dialogue } from './packets.ts';
import { CACHING_SHA2, NATIVE, proofOf, proves, sealed, SHA2_STEP } from './proofs.ts';

const { ANSWER, CAN } = messages;
const ACCESS_DENIED = 1045;
const UNKNOWN_ERROR = 1105;

/** A password that opens a database's account. */
export interface Key {
  readonly password: string;
  readonly account: Account;
}

/** A socket that only this user can reach lets in anybody. A port asks for one of the user name's passwords. */
export type Admission = { readonly account: Account } | { readonly keysOf: (user: string) => Promise<readonly Key[]> };

export interface Backstage {
  /** Starts the server if need be. */
  reach<T>(open: (endpoint: Endpoint) => Promise<T>): Promise<T>;
  /**
   * Makes the database and its account, unless it has done so in this run of the server and `again` is false. Gives the
   * collation that stands in there for MySQL's default, if one does.
   */
  provide(account: Account, again: boolean): Promise<string | undefined>;
  /** A client has asked for another name than that of its database. */
  renamed(asked: string, database: string): void;
  failed(error: Error): void;
}

interface Opened {
  readonly server: Dialogue;
  readonly endpoint: Endpoint;
  readonly first: Buffer;
}

async function open(endpoint: Endpoint, client: Socket): Promise<Opened> {
  const server = new Dialogue(net.connect({ ...endpoint.address, noDelay: true }));
  const hangUp = (): void => void server.socket.destroy();
  const first = await server.hear();
  if (client.destroyed) hangUp();
  else client.once('close', hangUp);
  return { server, endpoint, first };
}

async function checkPassword(
  client: Dialogue,
  login: messages.Login,
  nonce: Buffer,
  keys: readonly Key[],
): Promise<Account | undefined> {
  const challenge = { plugin: login.plugin === CACHING_SHA2 ? CACHING_SHA2 : NATIVE, nonce };
  const asksAgain = login.plugin !== '' && login.plugin !== NATIVE;
  if (asksAgain) client.say(messages.writeSwitch(challenge));
  const proof = asksAgain ? await client.hear() : login.proof;
  const fitting = keys.filter(({ password }) => proves(proof, password, challenge)).map(({ account }) => account);
  const account = fitting.find(({ database }) => database === login.database) ?? fitting[0];
  if (account && challenge.plugin === CACHING_SHA2) client.say(Buffer.of(ANSWER.more, SHA2_STEP.accepted));
  return account;
}

/** With the client's own flags, so that the two understand each other from then on. Gives the server's verdict. */
async function logIn(
  { server, endpoint }: Opened,
  greeting: messages.Challenge,
  login: messages.Login,
  { user, password, database }: Account,
): Promise<Buffer> {
  let challenge = greeting;
  const proof = proofOf(password, challenge);
  server.say(messages.writeLogin({ ...login, user, database, proof, plugin: challenge.plugin }));
  for (;;) {
    const answer = await server.hear();
    if (answer[0] === ANSWER.switchPlugin) {
      challenge = messages.readSwitch(answer);
      server.say(proofOf(password, challenge));
    } else if (answer[0] !== ANSWER.more) return answer;
    else if (answer[1] === SHA2_STEP.sendPassword)
      server.say(
        'path' in endpoint.address
          ? Buffer.from(`${password}\0`)
          : sealed(password, challenge.nonce, await readFile(endpoint.keyFile)),
      );
  }
}

/** Gives the packet with which the client is turned away, if it is. */
async function admit(
  client: Dialogue,
  opened: Opened,
  admission: Admission,
  backstage: Backstage,
): Promise<Buffer | undefined> {
  if (opened.first[0] === ANSWER.error) return opened.first;
  const greeting = messages.readGreeting(opened.first);
  client.say(greeting.passOn(NATIVE));
  const login = messages.readLogin(await client.hear());
  const account =
    'account' in admission
      ? admission.account
      : await checkPassword(client, login, greeting.nonce, await admission.keysOf(login.user));
  if (!account) {
    const message = `Access denied for user '${login.user.slice(0, 80)}'. On its port, Roost's database takes the user and password that "roost db url SITE" prints.`;
    return messages.writeError(ACCESS_DENIED, '28000', message);
  }
  const standIn = await backstage.provide(account, false);
  let { server } = opened;
  let verdict = await logIn(opened, greeting, login, account);
  if (verdict[0] === ANSWER.error) {
    // A script may have dropped its database, or changed its account's password.
    await backstage.provide(account, true);
    const second = await backstage.reach((endpoint) => open(endpoint, client.socket));
    if (second.first[0] === ANSWER.error) return verdict;
    verdict = await logIn(second, messages.readGreeting(second.first), login, account);
    if (verdict[0] === ANSWER.error) return verdict;
    ({ server } = second);
  }
  client.say(verdict);
  const [near, far] = [client.finish(), server.finish()];
  far.once('close', () => near.destroySoon()).pipe(near);
  if (login.flags & CAN.compress) near.pipe(far);
  else
    relayCommands(near, far, { database: account.database, asked: login.database, standIn }, (asked) =>
      backstage.renamed(asked, account.database),
    );
  return undefined;
}

const LOGIN_MS = 60_000;

export async function join(socket: Socket, admission: Admission, backstage: Backstage): Promise<void> {
  const client = new Dialogue(socket);
  const refuse = (packet: Buffer): void => {
    client.say(packet);
    socket.destroySoon();
  };
  let opened: Opened;
  try {
    opened = await backstage.reach((endpoint) => open(endpoint, socket));
  } catch (error) {
    backstage.failed(toError(error));
    refuse(messages.writeError(UNKNOWN_ERROR, undefined, toError(error).message));
    return;
  }
  const timer = setTimeout(() => socket.destroy(), LOGIN_MS);
  try {
    const refusal = await admit(client, opened, admission, backstage);
    if (refusal) refuse(refusal);
  } catch (error) {
    if (systemCode(error)?.startsWith('ER_')) backstage.failed(toError(error));
    refuse(messages.writeError(UNKNOWN_ERROR, 'HY000', toError(error).message));
  } finally {
    clearTimeout(timer);
  }
}
