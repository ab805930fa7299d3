import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { version } from '../../package.json';
import { LOG_LEVELS, parseLevel, type LogLevel } from '../log/levels.ts';
import { toFailure } from '../workspace/failure-error.ts';
import { defineDatabaseCommands } from './database-commands.ts';
import { define, JSON_OPTION } from './define.ts';
import type { AddOptions } from './add.ts';
import { USAGE as HTTPD_USAGE } from './httpd/flags.ts';
import type { LogOptions } from './logs.ts';
import { printFailure, type Format } from './output.ts';
import type { ServeOptions } from './serve.ts';
import { phpChoice, withSiteOptions, type SiteOptions } from './site-options.ts';

const wholeNumber = (least: number, most: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
};

const portNumber = wholeNumber(1, 65535);

function logLevel(text: string): LogLevel {
  const level = parseLevel(text);
  if (level) return level;
  throw new InvalidArgumentError(`Give one of ${LOG_LEVELS.join(', ')}.`);
}

function defineServerCommands(program: Command): void {
  const hosting = (): Promise<typeof import('./hosting.ts')> => import('./hosting.ts');
  define(program, 'start', 'serve every site in the foreground', 'roost start').action(async () =>
    (await hosting()).start(),
  );
  define(program, 'stop', 'stop the running server', 'roost stop').action(async () => (await hosting()).stop());
  define(program, 'status', 'say whether the server is running', 'roost status', 'roost status --json')
    .option(...JSON_OPTION)
    .action(async (format: Format) => (await hosting()).status(format));
  define(program, 'port', 'show or change the port of the sites', 'roost port 8081', 'roost port 9443 --https')
    .argument('[number]', 'the new port', portNumber)
    .option('--https', 'the HTTPS port')
    .addOption(new Option('--database', "the database's port").conflicts('https'))
    .action(async (port: number | undefined, { https, database }: { https?: boolean; database?: boolean }) =>
      database
        ? (await import('./database.ts')).port(port)
        : (await import('./port.ts')).port(port, https ? 'httpsPort' : 'httpPort'),
    );
  define(
    program,
    'serve [dir]',
    'serve one folder, with .htaccess and PHP, and save nothing',
    'roost serve',
    'roost serve public --port 3000',
  )
    .option('-p, --port <number>', 'the port (default: the first free one from 8080)', portNumber)
    .option('--php <program>', 'a php-fpm or php-cgi program, or "embedded"', phpChoice)
    .action(async (folder: string | undefined, options: ServeOptions) =>
      (await import('./serve.ts')).serve(folder ?? '.', options),
    );
}

function defineSiteCommands(program: Command): void {
  const sites = (): Promise<typeof import('./sites.ts')> => import('./sites.ts');
  const add = define(
    program,
    'add <dir>',
    'make a folder a site, working out its host from its files',
    'roost add .',
    'roost add ~/work/shop --name store --root public',
    'roost add ~/work/blog --database ~/Downloads/blog.sql.gz',
  )
    .option('--name <name>', "served as NAME.localhost (default: the folder's name)")
    .option('--root <dir>', 'the document root, within the folder (default: detected)')
    .option('--https', 'serve it over HTTPS too')
    .option('--database [dump]', 'give it a database: an empty one, or one filled from a SQL dump');
  withSiteOptions(add).action(async (folder: string, options: AddOptions) =>
    (await import('./add.ts')).add(folder, options),
  );
  withSiteOptions(
    define(
      program,
      'set <name>',
      'change a site; an empty value takes a setting out',
      'roost set shop --live-url https://www.example.com/shop/ --host-php fpm',
      'roost set shop --live-url ""',
    ).option('--https', 'serve it over HTTPS too'),
  ).action(async (name: string, options: SiteOptions) => (await sites()).set(name, options));
  define(program, 'remove <name>', "remove a site, leaving the project's folder alone", 'roost remove shop').action(
    async (name: string) => (await sites()).remove(name),
  );
  define(program, 'sites', 'list the sites', 'roost sites', 'roost sites --json')
    .option(...JSON_OPTION)
    .action(async (format: Format) => (await sites()).list(format));
}

function defineTransferCommands(program: Command): void {
  const transfer = (): Promise<typeof import('./transfer.ts')> => import('./transfer.ts');
  define(
    program,
    'import <file>',
    'take the sites from an Apache, XAMPP, MAMP or Laragon configuration',
    'roost import /opt/lampp/etc/httpd.conf --dry-run',
  )
    .option('--dry-run', 'print the report, and add nothing')
    .option(...JSON_OPTION)
    .action(async (file: string, options: Format & { dryRun?: boolean }) =>
      (await transfer()).importSites(file, options),
    );
  define(program, 'export <name>', 'print a site as one for a real Apache', 'roost export shop > shop.conf')
    .option(...JSON_OPTION)
    .action(async (name: string, format: Format) => (await transfer()).exportSite(name, format));
}

function defineParkAndShareCommands(program: Command): void {
  const parking = (): Promise<typeof import('./parking.ts')> => import('./parking.ts');
  define(program, 'park [dir]', 'make each subfolder a site, or list the parked folders', 'roost park ~/Sites').action(
    async (folder: string | undefined) => (await parking()).park(folder),
  );
  define(program, 'unpark <dir>', 'stop making sites of its subfolders', 'roost unpark ~/Sites').action(
    async (folder: string) => (await parking()).unpark(folder),
  );
  define(
    program,
    'share <name>',
    'let a phone on your network open a site',
    'roost share shop',
    'roost share shop --off',
  )
    .option('--off', 'stop sharing it')
    .action(async (name: string, { off }: { off?: boolean }) => (await import('./share.ts')).share(name, !off));
}

function defineModuleCommands(program: Command): void {
  const modules = (): Promise<typeof import('./modules.ts')> => import('./modules.ts');
  const parent = define(
    program,
    'module',
    'list modules, or switch them on and off',
    'roost module list',
    'roost module disable rewrite',
  );
  define(parent, 'list', 'list the modules', 'roost module list')
    .option(...JSON_OPTION)
    .action(async (format: Format) => (await modules()).list(format));
  define(
    parent,
    'enable <name...>',
    'switch a module on, with those that it needs',
    'roost module enable proxy_http',
  ).action(async (names: string[]) => (await modules()).switchAll(names, true));
  define(
    parent,
    'disable <name...>',
    'switch a module off, unless a line needs it',
    'roost module disable rewrite',
  ).action(async (names: string[]) => (await modules()).switchAll(names, false));
}

function defineDiagnosisCommands(program: Command): void {
  const diagnosis = (): Promise<typeof import('./diagnosis.ts')> => import('./diagnosis.ts');
  define(program, 'logs', 'print the error logs', 'roost logs --level error', 'roost logs --site shop --follow')
    .option('--level <level>', 'only this level or worse', logLevel)
    .option('--site <name>', "only this site's log")
    .option('-n, --lines <number>', 'how many of the newest lines', wholeNumber(1, 100_000), 1000)
    .option('-f, --follow', 'keep printing new lines')
    .option('--json', 'print one JSON object a line')
    .action(async (options: LogOptions) => (await import('./logs.ts')).logs(options));
  define(
    program,
    'explain <url>',
    'show why a URL gets its answer, without running a script',
    'roost explain shop.localhost/admin',
  )
    .option('-X, --method <method>', "the request's method", 'GET')
    .option(...JSON_OPTION)
    .action(async (url: string, options: Format & { method: string }) => (await diagnosis()).explain(url, options));
  define(
    program,
    'check [dir]',
    'check the configuration, or every .htaccess under a folder',
    'roost check',
    'roost check ~/work/shop',
  )
    .option(...JSON_OPTION)
    .action(async (folder: string | undefined, format: Format) => (await diagnosis()).check(folder, format));
}

function defineProgram(): Command {
  const program = new Command('roost')
    .description('Serves your local sites the way your Apache host does. With no command, opens the app.')
    .version(version)
    .exitOverride()
    .showHelpAfterError('Run it with --help to see what it takes.')
    .addHelpText(
      'after',
      '\nExamples:\n  roost add ~/work/shop\n  roost start\n  roost explain shop.localhost/admin\n\nROOST_HOME names the folder that holds the configuration.',
    );
  defineServerCommands(program);
  defineSiteCommands(program);
  defineParkAndShareCommands(program);
  defineTransferCommands(program);
  defineDatabaseCommands(program);
  defineModuleCommands(program);
  defineDiagnosisCommands(program);
  // Only for the help: main.ts hands its arguments over untouched.
  program
    .command('httpd [args...]')
    .description("Apache's own command line: -f -d -D -C -c -e -t -S -M -L -l -v -V -k")
    .configureHelp({ formatHelp: () => `${HTTPD_USAGE}\n` });
  return program;
}

/** Gives the exit code. A command that has printed its own findings sets `process.exitCode`. */
export async function runProgram(args: string[]): Promise<number> {
  try {
    if (args.length === 0) await (await import('./open-app.ts')).openApp();
    else await defineProgram().parseAsync(args, { from: 'user' });
    return Number(process.exitCode ?? 0);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode;
    printFailure(toFailure(error));
    return 1;
  }
}
