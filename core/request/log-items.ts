// How a module adds a % item to the formats of access logs.
import { ExtensionPoint } from '../config/extensions.ts';
import type { Line } from '../config/line.ts';
import type { Delivery } from '../http/exchange.ts';
import type { Bytes } from '../text/bytes.ts';
import type { Waitable } from './request.ts';

/** Escaped for the log already. Undefined is logged as a dash. */
export type LogValue = (request: Waitable, delivery: Delivery) => Bytes | undefined;

/** By tag, in which letter case counts. Each compiles the argument between the item's braces. */
export type LogItems = Readonly<Record<string, (argument: Bytes, line: Line) => LogValue>>;

export const logItems = new ExtensionPoint<LogItems>();
