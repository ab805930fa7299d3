// The core has the directives, so that they are valid without mod_status, which alone reads them.
import { defineSettings } from '../config/settings.ts';

/** Loading mod_status switches ExtendedStatus on, as in Apache. */
export const statusSettings = defineSettings({ extendedStatus: true, seeRequestTail: false });
