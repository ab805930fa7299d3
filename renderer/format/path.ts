/** The part of `path` below `folder`, with either kind of separator; undefined if it lies elsewhere. */
export function relativeTo(folder: string, path: string): string | undefined {
  const prefix = `${folder.replaceAll('\\', '/').replace(/\/$/, '')}/`;
  return folder && path.replaceAll('\\', '/').startsWith(prefix) ? path.slice(prefix.length) : undefined;
}

export const baseName = (path: string): string => path.replace(/^.*[\\/]/, '');

/** A URL's path and query, exactly as they were sent. */
export const targetOf = (url: string): string => url.replace(/^\w+:\/\/[^/]*/, '') || '/';

export const hostOf = (url: string): string => /^\w+:\/\/([^/]*)/.exec(url)?.[1] ?? '';

/** Leaves the folders above a project out of a message: they are long, and the same in every line. */
export function abridge(message: string, projectFolder = ''): string {
  const last = /.([\\/][^\\/]+)$/.exec(projectFolder)?.[1];
  return last ? message.replaceAll(projectFolder, () => `…${last}`) : message;
}

/** Roost's editor opens Apache's files, and none of a project's own. */
export const isEditable = (file: string): boolean => !/(?:\.php|[\\/]\.env[^\\/]*|\.sql(?:\.gz)?|\.zip)$/i.test(file);
