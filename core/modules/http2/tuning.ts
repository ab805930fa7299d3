// The directives that tune parts of Apache's HTTP/2 which Node keeps to itself, or doesn't have.
import { underFileInfo, type Directives } from '../../config/directive.ts';
import { always, checkFlag, inert, isNotOff } from '../../config/inert.ts';
import type { Line } from '../../config/line.ts';
import { duration, leadingInteger } from '../../config/numbers.ts';

const ofWorkers = inert('Roost serves HTTP/2 without worker threads.');
const ofFrames = inert('Node sizes and orders frames and TLS records by itself.', isNotOff);
const ofForwarding = inert('Roost is never a forward proxy.', isNotOff);
const obsolete = inert('Apache no longer uses it either.', isNotOff);

const positive = (line: Line): number => leadingInteger(line, 1);

function checkPadding(line: Line): void {
  if (leadingInteger(line, 0) > 8) line.fail('H2Padding takes 0 to 8 bits.');
}

function checkPriority(line: Line): void {
  const named = line.args.length === 3 || !/^\d/.test(line.arg(1));
  const weighs = named ? line.choice({ After: true, Before: false, Interleaved: true }, 1) : true;
  const weightAt = named ? 2 : 1;
  if (line.args.length <= weightAt) return;
  if (!weighs) line.fail('H2PushPriority takes no weight with Before.');
  leadingInteger(line, 1, weightAt);
}

export const tuningDirectives: Directives = {
  H2MinWorkers: ofWorkers('number', 'The fewest worker threads.', positive),
  H2MaxWorkers: ofWorkers('number', 'The most worker threads.', positive),
  H2MaxWorkerIdleSeconds: ofWorkers('seconds', 'How long an idle worker thread stays.', duration),
  H2CopyFiles: {
    ...inert('Roost always copies.')('On|Off', 'Copies files into memory before they are sent.', checkFlag),
    ...underFileInfo,
  },
  H2OutputBuffering: inert('Roost sends output as it is made.')(
    'On|Off',
    'Gathers output before it is sent.',
    checkFlag,
  ),
  H2MaxDataFrameLen: ofFrames('bytes', 'The largest frame of a response.', (line) => leadingInteger(line, 0)),
  H2Padding: ofFrames('bits', 'Pads frames to a random length.', checkPadding),
  H2PushPriority: {
    ...ofFrames('media-type [After|Before|Interleaved] [weight]', 'The priority of pushed resources.', checkPriority),
    takes: [2, 3],
  },
  H2TLSWarmUpSize: ofFrames('bytes', 'How much is sent in small TLS records at first.'),
  H2TLSCoolDownSecs: ofFrames('seconds', 'After how long a pause TLS records are small again.'),
  H2StreamTimeout: inert('TimeOut applies to each stream.', always)(
    'seconds[ms]',
    'How long a stream may stall.',
    duration,
  ),
  H2WebSockets: inert('Browsers open their WebSockets over HTTP/1.1 instead.', isNotOff)(
    'On|Off',
    'Carries WebSockets over HTTP/2.',
    checkFlag,
  ),
  H2ProxyRequests: {
    ...ofForwarding('On|Off', 'Takes forward proxy requests over HTTP/2.', checkFlag),
    ...underFileInfo,
  },
  H2SerializeHeaders: obsolete('On|Off', 'Passed requests through HTTP/1.1 text.'),
  H2SessionExtraFiles: obsolete('number', 'How many files a connection kept open.'),
};
