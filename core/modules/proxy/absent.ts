// The directives for what Roost's proxy lacks: the role of a forward proxy, and buffers to tune.
import { serverOrHost, type Directives } from '../../config/directive.ts';
import { inert, isNotOff } from '../../config/inert.ts';
import type { Line } from '../../config/line.ts';
import { numberAtStart } from '../../text/numbers.ts';

const ofForwarding = inert('Roost is never a forward proxy.');
const ofBuffers = inert('Node sizes its buffers itself.');

function checkDomain(line: Line): void {
  if (!line.arg().startsWith('.')) line.fail('The domain of ProxyDomain must start with a dot.');
}

function checkSize(line: Line): void {
  const size = numberAtStart(line.arg());
  if (size !== 0 && size < 512) line.fail(`${line.name} takes 0, or 512 or more.`);
}

export const absentDirectives: Directives = {
  ProxyRequests: {
    syntax: 'On|Off',
    contexts: serverOrHost,
    default: 'Off',
    help: 'Whether clients may use the server as a forward proxy.',
    takes: 'flag',
    noEffect: { reason: "Roost is never a forward proxy, and ProxyPass doesn't need it.", warns: isNotOff },
  },
  ProxyDomain: ofForwarding('domain', 'The domain that a forward proxy adds to bare host names.', checkDomain),
  ProxyIOBufferSize: ofBuffers('bytes', 'The size of the buffer between backend and client.', checkSize),
  ProxyReceiveBufferSize: ofBuffers('bytes', "The size of the system's buffer for a backend's connection.", checkSize),
};
