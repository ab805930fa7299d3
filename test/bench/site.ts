// The files that every server serves, and the loads that ask for them.
import fs from 'node:fs';
import path from 'node:path';
import { projectRoot } from '../support/folders.ts';

export const H5BP_FILE = process.env.H5BP_HTACCESS ?? path.join(projectRoot, '../shared/htaccess/h5bp.htaccess');
export const SMALL_FILES = Array.from({ length: 300 }, (_, index) => `/static/many/${index}.txt`);

/** Compresses about as well as a real stylesheet. */
function stylesheet(length: number): string {
  let text = '';
  for (let n = 1; text.length < length; n++) {
    const colour = ((n * 2654435761) % 0xffffff).toString(16).padStart(6, '0');
    text += `.block-${(n * 7919).toString(36)} { margin: ${n % 17}px ${n % 5}em; color: #${colour}; }\n`;
  }
  return text.slice(0, length);
}

export const PAGE = stylesheet(4096);
const LARGE = stylesheet(1 << 20);

const FRONT_CONTROLLER = `RewriteEngine On
RewriteBase /front/
RewriteRule ^index\\.html$ - [L]
RewriteCond %{REQUEST_FILENAME} !-f
RewriteCond %{REQUEST_FILENAME} !-d
RewriteRule . /front/index.html [L]
`;

export const siteFiles = () => ({
  'logs/': '',
  'www/static/page.html': PAGE,
  'www/static/large.bin': LARGE,
  'www/front/.htaccess': FRONT_CONTROLLER,
  'www/front/index.html': PAGE,
  'www/h5bp/.htaccess': fs.existsSync(H5BP_FILE) ? fs.readFileSync(H5BP_FILE) : '',
  'www/h5bp/style.css': PAGE,
  'www/php/hello.php': '<?php echo "Hello, ", $_GET["name"];',
  ...Object.fromEntries(SMALL_FILES.map((file) => [`www${file}`, PAGE.slice(0, 1024)])),
});

export interface Load {
  name: string;
  title: string;
  target: string;
  expected: string;
  gzip?: boolean;
  http2?: boolean;
}

export const LOADS: Load[] = [
  { name: 'static', title: '4 KB static file', target: '/static/page.html', expected: PAGE },
  { name: 'front', title: 'Front-controller `.htaccess`', target: '/front/blog/first-post', expected: PAGE },
  {
    name: 'h5bp',
    title: 'Gzipped 4 KB stylesheet under H5BP',
    target: '/h5bp/style.css',
    expected: PAGE,
    gzip: true,
  },
  { name: 'large', title: '1 MB file', target: '/static/large.bin', expected: LARGE },
  {
    name: 'php',
    title: 'Small PHP script, same PHP-FPM',
    target: '/php/hello.php?name=bench',
    expected: 'Hello, bench',
  },
  { name: 'proxy', title: 'Reverse proxy to nginx', target: '/proxied/page.html', expected: PAGE },
  {
    name: 'h2',
    title: '300 files over HTTP/2 and TLS',
    target: SMALL_FILES[0],
    expected: PAGE.slice(0, 1024),
    http2: true,
  },
];
