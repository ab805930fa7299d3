import fs from 'node:fs';

/** Most of mime-db is types that have no extension, and facts that Roost doesn't read. */
export const trimMimeTypes = {
  name: 'trim-mime-types',
  load: {
    filter: { id: /mime-db[\\/]db\.json$/ },
    handler(file) {
      const used = Object.entries(JSON.parse(fs.readFileSync(file, 'utf8')))
        .filter(([, { extensions }]) => extensions)
        .map(([type, { source, extensions }]) => [type, { source, extensions }]);
      return JSON.stringify(Object.fromEntries(used));
    },
  },
};
