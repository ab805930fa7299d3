// The site form's edits. A field whose value is unchanged touches no line.
import { isDeepStrictEqual } from 'node:util';
import * as edit from '../../config/edit.ts';
import { eachLine, parseSyntax, type SectionNode } from '../../config/syntax.ts';
import { splitWords } from '../../config/words.ts';
import { projectNoteOf } from '../../config/project-note.ts';
import { type Bytes } from '../../text/bytes.ts';
import { withGeneralLevel } from '../main-file.ts';
import type { SiteSettings } from '../model/site.ts';
import { hostLines } from './host-settings.ts';
import { projectNote } from './new-site.ts';
import { addSecureHost, removeSecureHosts } from './secure-host.ts';
import { SiteEditor } from './site-editor.ts';
import * as file from './site-file.ts';
import { hostArgument, overrideArgument, wordArgument } from './values.ts';

/** Sets a directive inside `<IfModule>` sections, outermost first. They come and go with what they hold. */
function setForModules(
  source: Bytes,
  section: SectionNode,
  modules: readonly string[],
  name: string,
  args?: Bytes,
): Bytes {
  const [module, ...deeper] = modules;
  const standsHere = edit.directivesNamed(section.children, name).length > 0;
  if (module === undefined || standsHere) return edit.setDirective(source, section, name, args);
  const inner = file.moduleSectionIn(section, module, name);
  if (!inner) {
    const wrap = (lines: Bytes[], one: string): Bytes[] => edit.sectionLines('IfModule', `${one}_module`, lines);
    return args === undefined ? source : edit.appendTo(source, section, modules.reduceRight(wrap, [`${name} ${args}`]));
  }
  const holdsNothingElse = [...eachLine(inner.children)].every(
    (node) => node.kind !== 'trivia' && [name.toLowerCase(), 'ifmodule'].includes(node.name.toLowerCase()),
  );
  return args === undefined && holdsNothingElse
    ? edit.removeNodes(source, [inner])
    : setForModules(source, inner, deeper, name, args);
}

function setListings(source: Bytes, directory: SectionNode, on: boolean): Bytes {
  const line = edit.directivesNamed(directory.children, 'Options').at(-1);
  const words = splitWords(line?.args ?? '');
  const isRelative = words.every((word) => /^[+-]/.test(word));
  const others = words
    .flatMap((word) => (/^all$/i.test(word) ? ['ExecCGI', 'FollowSymLinks', 'Includes'] : word))
    .filter((word) => !/^(?:[+-]?indexes|none)$/i.test(word));
  if (isRelative) others.push(on ? '+Indexes' : '-Indexes');
  else if (on) others.push('Indexes');
  const text = `Options ${others.length > 0 ? others.join(' ') : 'None'}`;
  return line ? edit.replaceLine(source, line, text) : edit.addDirectives(source, directory, [text]);
}

function setEnabled(source: Bytes, enabled: boolean): Bytes {
  if (!enabled)
    return edit.appendLines(edit.spliceLines(source, 1, 0, [`<IfDefine ${file.OFF_SWITCH}>`]), ['</IfDefine>']);
  const wrapper = file.offSwitchOf(parseSyntax(source));
  if (!wrapper) return source;
  const opened = wrapper.closing ? edit.removeNodes(source, [wrapper.closing]) : source;
  return edit.spliceLines(opened, wrapper.firstLine, wrapper.line, []);
}

export function setProjectFolder(source: Bytes, folder: string): Bytes {
  const note = projectNoteOf(parseSyntax(source));
  return note
    ? edit.replaceLine(source, note, projectNote(folder))
    : edit.spliceLines(source, 1, 0, [projectNote(folder)]);
}

/** Without a name, the line is taken out wherever it stands. */
export function setDatabase(source: Bytes, database: string | undefined, around: file.Surroundings): Bytes {
  const editor = new SiteEditor(source, around);
  editor.inHosts((text, host) => setForModules(text, host, ['roost'], 'RoostDatabase', database));
  if (database === undefined)
    editor.inHosts((text, host) =>
      edit.removeNodes(text, edit.directivesNamed(eachLine(host.children), 'RoostDatabase')),
    );
  return editor.source;
}

export function editSite(
  name: string,
  source: Bytes,
  changes: Partial<SiteSettings>,
  around: file.Surroundings,
): Bytes {
  const old = file.readSiteFacts(name, source, around).settings;
  const editor = new SiteEditor(source, around);
  const when = <Key extends keyof SiteSettings>(key: Key, change: (value: SiteSettings[Key]) => void): void => {
    const value: SiteSettings[Key] | undefined = changes[key];
    if (value !== undefined && !isDeepStrictEqual(value, old[key])) change(value);
  };
  when('serverName', (host) => {
    editor.set('ServerName', hostArgument('serverName', host));
  });
  when('aliases', (hosts) => {
    editor.set(
      'ServerAlias',
      hosts.length > 0 ? hosts.map((host) => hostArgument('aliases', host)).join(' ') : undefined,
    );
  });
  when('documentRoot', (root) => {
    editor.setDocumentRoot(old.documentRoot, root);
  });
  when('listings', (on) => {
    editor.inDirectories((text, directory) => setListings(text, directory, on));
  });
  when('allowOverride', (value) => {
    editor.inDirectories((text, directory) =>
      edit.setDirective(text, directory, 'AllowOverride', overrideArgument(value)),
    );
  });
  when('php', (program) => {
    const args = program === '' ? undefined : wordArgument('php', program);
    editor.inHosts((text, host) => setForModules(text, host, ['roost', 'php'], 'RoostPhp', args));
  });
  when('liveReload', (on) => {
    editor.inHosts((text, host) => setForModules(text, host, ['roost'], 'LiveReload', on ? 'On' : undefined));
  });
  for (const key of ['liveUrl', 'liveFolder', 'liveFiles', 'hostPhp'] as const) {
    when(key, (value) => {
      for (const { directive, args } of hostLines({ [key]: value }))
        editor.inHosts((text, host) => setForModules(text, host, ['roost'], directive, args));
    });
  }
  when('proxies', (proxies) => {
    editor.setProxies(old.proxies, proxies);
  });
  when('logLevel', (level) => {
    editor.inHosts((text, host) => {
      const args = withGeneralLevel(
        edit
          .directivesNamed(host.children, 'LogLevel')
          .map((line) => line.args)
          .join(' '),
        level,
      );
      return edit.setDirective(text, host, 'LogLevel', args === '' ? undefined : args);
    });
  });
  when('https', (on) => {
    editor.source = on ? addSecureHost(editor.source, name) : removeSecureHosts(editor.source);
  });
  when('enabled', (on) => {
    editor.source = setEnabled(editor.source, on);
  });
  return editor.source;
}
