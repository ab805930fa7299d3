// The locale data for the embedded PHP's intl. Its makers ship it only in @php-wasm/node, which depends on every version
// of PHP, each large. So that package serves the build alone, and "overrides" in package.json keeps those out.
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';

const SOURCE = 'node_modules/@php-wasm/node/shared/icu.dat';
const FOLDER = 'dist/icu';
const TARGET = `${FOLDER}/icu.dat.gz`;

export function packIcuData() {
  if (fs.existsSync(TARGET) && fs.statSync(TARGET).mtimeMs > fs.statSync(SOURCE).ctimeMs) return;
  fs.mkdirSync(FOLDER, { recursive: true });
  fs.copyFileSync('build/icu-licence.txt', `${FOLDER}/LICENSE.txt`);
  // A build that is cut short must not leave half a file that passes for up to date.
  fs.writeFileSync(`${TARGET}.part`, gzipSync(fs.readFileSync(SOURCE)));
  fs.renameSync(`${TARGET}.part`, TARGET);
}
