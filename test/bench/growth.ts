// How Roost's costs grow with the size of what it is given.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { request } from '../support/client.ts';
import { downloadWordPress } from '../support/hosted-wordpress.ts';
import { freePort, isListening } from '../support/ports.ts';
import { runProcess, startProcess } from '../support/processes.ts';
import { findProgram } from '../support/programs.ts';
import { roostCommand } from '../support/roost.ts';
import { median, memoryMb, printTable, ratio, wrk } from './measure.ts';
import type { Plan } from './rates.ts';
import { onClientCore } from './servers.ts';
import { PAGE } from './site.ts';
import { expectOk, Stage, until } from './stage.ts';

type Row = [what: string, result: string];

const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));

async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The ratio of two measurements that take turns, after one round to warm up. */
async function compare(rounds: number, first: () => Promise<number>, second: () => Promise<number>): Promise<string> {
  const pairs = [];
  for (let round = 0; round <= rounds; round++) pairs.push([await first(), await second()]);
  return ratio(
    pairs.slice(1).map(([value]) => value),
    pairs.slice(1).map(([, value]) => value),
  );
}

/** Has curl fetch a URL, and gives one of its figures. */
async function download(port: number, target: string, figure: string): Promise<number> {
  const flags = ['-sSf', '--noproxy', '*', '-o', '/dev/null', '-w', `%{${figure}}`];
  const { status, stdout, stderr } = await runProcess(
    onClientCore(['curl', ...flags, `http://127.0.0.1:${port}${target}`]),
  );
  if (status !== 0) throw new Error(`${target} failed: ${stderr}`);
  return Number(stdout);
}

const rateOf =
  (port: number, seconds: number, host = 'localhost') =>
  async () =>
    (await wrk(port, '/page.html', seconds, ['-H', `Host: ${host}`])).rate;

const MEASUREMENTS: Record<string, (stage: Stage, plan: Plan) => Promise<Row[]>> = {
  async launch(stage) {
    const samples = [];
    for (let round = 0; round < 9; round++) {
      const port = await freePort();
      const start = performance.now();
      const server = startProcess(roostCommand('serve', `${stage.root.path}/www`, '--port', String(port)));
      await until(() => isListening(port));
      await expectOk(port, '/page.html');
      samples.push(performance.now() - start);
      await server.stop();
    }
    return [['`roost serve`, from launch to the first answer', `${median(samples).toFixed(0)} ms`]];
  },

  async workspace(stage, { rounds, seconds }) {
    const env = { ROOST_HOME: `${stage.root.path}/home` };
    for (let index = 0; index < 20; index++) {
      stage.root.write({ [`site${index}/page.html`]: PAGE });
      await runProcess(roostCommand('add', `${stage.root.path}/site${index}`), { env });
    }
    const [{ url }] = JSON.parse((await runProcess(roostCommand('sites', '--json'), { env })).stdout);
    const port = Number(new URL(url).port);
    const app = await stage.launch(roostCommand('start'), port, env);
    await expectOk(port, '/page.html', 'site7.localhost');
    await sleep(15_000);
    const idle = memoryMb(app.pid, 'Rss');
    // The same files, served with no workspace around them.
    const barePort = await freePort();
    fs.cpSync(env.ROOST_HOME, `${stage.root.path}/bare`, {
      recursive: true,
      filter: (file) => !file.endsWith('.sock'),
    });
    const conf = stage.root.read('bare/httpd.conf').replaceAll(String(port), String(barePort));
    stage.root.write({ 'bare/httpd.conf': conf.replace(/(?<=Define HTTPS_PORT )\d+/, String(await freePort())) });
    await stage.launch(roostCommand('httpd', '-f', `${stage.root.path}/bare/httpd.conf`, '-D', 'FOREGROUND'), barePort);
    const rates = await compare(
      rounds,
      rateOf(port, seconds, 'site7.localhost'),
      rateOf(barePort, seconds, 'site7.localhost'),
    );
    return [
      ['Headless and idle with 20 sites, resident memory', `${idle} MB`],
      ['Rate of a site in the app, with the request list, to the bare server', rates],
    ];
  },

  async hosts(stage, { rounds, seconds }) {
    const host = (index: number) =>
      `<VirtualHost *>\nServerName site${index}.test\nServerAlias *.site${index}.test\n<Directory /srv/site${index}>\nRequire all granted\n</Directory>\n</VirtualHost>`;
    const [many, few] = [
      await stage.httpd(times(1000, host).join('\n')),
      await stage.httpd(times(100, host).join('\n')),
    ];
    return [
      [
        '1,000 to 100 virtual hosts: rate',
        await compare(rounds, rateOf(many.port, seconds, 'site999.test'), rateOf(few.port, seconds, 'site99.test')),
      ],
      ['1,000 to 100 virtual hosts: time to start', (many.startMs / few.startMs).toFixed(2)],
      [
        '1,000 to 100 virtual hosts: time to reload',
        await compare(
          rounds,
          () => timed(many.reload),
          () => timed(few.reload),
        ),
      ],
    ];
  },

  async rules(stage, { rounds, seconds }) {
    // The forms that long lists of redirects take.
    const forms = [
      'RewriteRule ^/old/#/(.*)$',
      'RewriteRule ^/?news-#/?$',
      'RewriteRule /archive/#/',
      'RewriteRule ^/(?:one#|two#)(/.*)?$',
      // The URL that is asked for holds some of this one's text.
      'RewriteRule ^/page(.*)\\.#$',
      'RewriteCond %{QUERY_STRING} ^id=#$\nRewriteRule ^(.*)$',
      'RewriteCond %{HTTP_HOST} ^(www\\.)?site#\\.test$ [NC]\nRewriteRule ^',
    ];
    const rule = (index: number) => `${forms[index % forms.length].replaceAll('#', String(index))} /new [NC,R,L]`;
    const rules = (count: number) => `RewriteEngine On\n${times(count, rule).join('\n')}`;
    const [many, few] = [await stage.httpd(rules(5000)), await stage.httpd(rules(500))];
    const growth = await compare(rounds, rateOf(few.port, seconds), rateOf(many.port, seconds));
    return [['5,000 to 500 rewrite rules: time for a request', growth]];
  },

  async listing(stage, { rounds }) {
    // One folder against ten. With as many files on each side, the caches and the garbage collector weigh on both alike.
    const small = times(10, (index) => `small${index}`);
    for (const folder of ['large', ...small]) {
      const names = times(folder === 'large' ? 100_000 : 10_000, (index) => `www/${folder}/file-${index}.txt`);
      stage.root.write(Object.fromEntries(names.map((name) => [name, ''])));
    }
    const growth = async (program?: string[]) => {
      const { port } = await stage.httpd(
        'User www-data\nGroup www-data\nTypesConfig /etc/mime.types\nOptions +Indexes',
        program,
      );
      const list = (folders: string[]) => async () => {
        let seconds = 0;
        for (const folder of folders) seconds += await download(port, `/${folder}/`, 'time_total');
        return seconds / folders.length;
      };
      return compare(rounds, list(['large']), list(small));
    };
    return [
      ['100,000 to 10,000 files: time to list', await growth()],
      ['The same in Apache', await growth([findProgram('apache2') ?? 'apache2'])],
    ];
  },

  async runaway(stage) {
    const { port } = await stage.httpd('RewriteEngine On\nRewriteRule ^/(a+)+$ - [F]');
    const waits = [];
    for (let round = 0; round < 5; round++) {
      const runaways = times(100, () => request(port, `/${'a'.repeat(60)}!`));
      await sleep(20);
      waits.push(await timed(() => expectOk(port, '/page.html')));
      await Promise.all(runaways);
      // The budget for slow searches fills up again.
      await sleep(5000);
    }
    return [
      ['Longest wait for a page behind 100 requests to a runaway pattern', `${Math.max(...waits).toFixed(0)} ms`],
    ];
  },

  async download(stage) {
    stage.root.write({ 'www/huge.bin': '' });
    fs.truncateSync(`${stage.root.path}/www/huge.bin`, 4 * 2 ** 30);
    const { port, server } = await stage.httpd('');
    const before = memoryMb(server.pid, 'Rss');
    let peak = before;
    const watch = setInterval(() => (peak = Math.max(peak, memoryMb(server.pid, 'Rss'))), 100);
    const size = await download(port, '/huge.bin', 'size_download').finally(() => clearInterval(watch));
    if (size !== 4 * 2 ** 30) throw new Error(`the download ended after ${size} bytes`);
    return [['Memory added by a 4 GB download', `${peak - before} MB`]];
  },

  async live(stage, { rounds, seconds }) {
    const port = await freePort();
    const env = { ROOST_HOME: `${stage.root.path}/home` };
    const roost = async (...args: string[]) => {
      const { status, stderr } = await startProcess(roostCommand(...args), { env }).finished;
      if (status !== 0) throw new Error(`roost ${args.join(' ')} failed: ${stderr}`);
    };
    await roost('port', String(port));
    for (const [name, url, live] of [
      ['copied', 'https://www.example.com/blog/', 'https://www.example.com/blog/'],
      ['native', `http://native.localhost:${port}/`, ''],
    ]) {
      const { dump } = await downloadWordPress(`${stage.root.path}/${name}`, url);
      await roost('add', `${stage.root.path}/${name}`, '--database', dump, '--live-url', live);
    }
    await stage.launch(roostCommand('start'), port, env);
    const timeOf = (name: string, target: string) => async () => {
      const samples = [];
      for (const end = Date.now() + seconds * 1000; Date.now() < end;)
        samples.push(await timed(() => expectOk(port, target, `${name}.localhost:${port}`)));
      return median(samples);
    };
    const result = await compare(rounds, timeOf('copied', '/blog/'), timeOf('native', '/'));
    return [["WordPress's home page with a live address, to one without: time", result]];
  },

  async distinct(stage) {
    stage.root.write({
      'www/.htaccess': 'RewriteEngine On\nRewriteCond %{REQUEST_FILENAME} !-f\nRewriteRule . page.html [L]\n',
      'distinct.lua':
        'math.randomseed(os.time())\nrequest = function() return wrk.format(nil, "/" .. math.random(1e9) .. "/" .. math.random(1e9)) end',
    });
    const { port, server } = await stage.httpd(`<Directory "${stage.root.path}">\nAllowOverride All\n</Directory>`);
    const readings = [];
    for (let served = 0; readings.length < 3;) {
      served += 2 * (await wrk(port, '/', 2, ['-s', `${stage.root.path}/distinct.lua`])).rate;
      if (served >= 500_000 * (readings.length + 1)) readings.push(memoryMb(server.pid, 'Rss'));
    }
    return [['Memory after 0.5, 1 and 1.5 million distinct URLs', `${readings.join(', ')} MB`]];
  },
};

export const GROWTH_NAMES = Object.keys(MEASUREMENTS);

export async function measureGrowth(plan: Plan): Promise<void> {
  const rows: Row[] = [['Measure', 'Result']];
  for (const name of GROWTH_NAMES.filter((one) => plan.loads.includes(one))) {
    const stage = new Stage();
    rows.push(...(await MEASUREMENTS[name](stage, plan).finally(() => stage.close())));
  }
  printTable(rows);
}
