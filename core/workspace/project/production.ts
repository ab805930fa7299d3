// A copy must not touch production: warns of the servers on other machines that a project is set up to use.
import type { Problem } from '../model/failure.ts';
import type { ProjectConfiguration } from './configuration.ts';
import type { MailServer } from './mail-servers.ts';
import { isElsewhere } from './servers.ts';

const warnings = (servers: readonly MailServer[], what: string, danger: string): Problem[] =>
  servers.filter(isElsewhere).map(({ host, file, line }) => ({
    severity: 'warning',
    message: `This line names ${what} on another machine, ${host}. ${danger}`,
    file,
    line,
  }));

export const productionWarnings = ({ databases, mailServers }: ProjectConfiguration): Problem[] => [
  ...warnings(databases, 'a database', 'Opening this copy can change the data there. Name localhost instead.'),
  ...warnings(mailServers, 'an SMTP server', 'This copy can send real mail to real people.'),
];
