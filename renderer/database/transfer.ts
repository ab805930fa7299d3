// In a browser, a dump travels over the control connection, a piece at a time.
import type { Client } from '../../core/control/client.ts';

const PIECE_BYTES = 2 ** 20;

function inBase64(piece: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(typeof reader.result === 'string' ? reader.result.replace(/^[^,]*,/, '') : '');
    reader.onerror = () => reject(new Error("The browser can't read the file. It may have changed or moved."));
    reader.readAsDataURL(piece);
  });
}

/** Gives `use` the path of a copy, which lasts until it is done. */
export async function withUploaded<Result>(
  control: Client,
  dump: File,
  onProgress: (bytes: number) => void,
  use: (file: string) => Promise<Result>,
): Promise<Result> {
  const { id, file } = await control.call('beginTransfer', { name: dump.name });
  try {
    for (let at = 0; at < dump.size; at += PIECE_BYTES) {
      onProgress(at);
      await control.call('addToTransfer', { id, base64: await inBase64(dump.slice(at, at + PIECE_BYTES)) });
    }
    return await use(file);
  } finally {
    await control.call('endTransfer', { id }).catch(() => undefined);
  }
}

/** Saves, as a download, the file that `write` makes. */
export async function download(control: Client, name: string, write: (file: string) => Promise<void>): Promise<void> {
  const { id, file } = await control.call('beginTransfer', { name });
  const pieces: Blob[] = [];
  try {
    await write(file);
    for (let offset = 0; ;) {
      const piece = atob(await control.call('readTransfer', { id, offset }));
      if (piece === '') break;
      pieces.push(new Blob([Uint8Array.from(piece, (byte) => byte.charCodeAt(0))]));
      offset += piece.length;
    }
  } finally {
    await control.call('endTransfer', { id }).catch(() => undefined);
  }
  const href = URL.createObjectURL(new Blob(pieces));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  // Nothing tells a page when the browser has taken hold of a download.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
