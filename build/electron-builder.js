// `npm run package` makes this platform's installers in release/.
export default {
  appId: 'localhost.roost.app',
  directories: { output: 'release', buildResources: 'assets/icons' },
  files: ['dist', 'assets', '!assets/icons/{source,render.sh}', 'LICENSE', 'README.md', 'docs'],
  // Worker threads, the embedded PHP's process and PHP reading the sample site all need real files, not an archive.
  asar: false,
  npmRebuild: false,
  publish: null,
  icon: 'assets/icons/icon.png',
  artifactName: '${productName}-${version}-${os}-${arch}.${ext}',
  mac: { target: 'dmg', category: 'public.app-category.developer-tools' },
  win: { target: 'nsis' },
  // Installing for one user needs no administrator.
  nsis: { oneClick: true, perMachine: false },
  linux: {
    target: ['AppImage', 'deb'],
    category: 'Development',
    icon: 'assets/icons/app',
    synopsis: 'Local web server that works like Apache',
    // The deb puts this name on the PATH, where `roost` is the command line.
    executableName: 'roost-desktop',
    maintainer: 'Roost maintainers <maintainers@users.noreply.roost.example>',
  },
  // Electron links to these two, and electron-builder's own list lacks them.
  deb: { fpm: ['--depends', 'libasound2', '--depends', 'libgbm1'] },
  // A deb must name a home page. Roost has no web site, so it names the manual that the deb installs.
  ...(process.platform === 'linux' && { extraMetadata: { homepage: 'file:///opt/Roost/resources/app/README.md' } }),
  // Where Electron can't be downloaded, a runtime on disk stands in.
  ...(process.env.ELECTRON_OVERRIDE_DIST_PATH && { electronDist: process.env.ELECTRON_OVERRIDE_DIST_PATH }),
};
