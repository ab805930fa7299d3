import type { Failure } from '../../core/control/api.ts';

export type Toast =
  { readonly text: string; readonly undo?: () => void; readonly stays?: boolean } | { readonly failure: Failure };

const MOST = 3;
const SHOWN_MS = 4000;

export class Toasts {
  shown = $state.raw<readonly Toast[]>([]);

  /** A toast that offers something to do stays until it is dismissed. */
  show(toast: Toast): void {
    this.shown = [...this.shown, toast].slice(-MOST);
    if ('text' in toast && !toast.undo && !toast.stays) setTimeout(() => this.dismiss(toast), SHOWN_MS);
  }

  dismiss(toast: Toast): void {
    this.shown = this.shown.filter((other) => other !== toast);
  }

  undo(toast = this.shown.findLast((other) => 'undo' in other)): void {
    if (!toast || !('undo' in toast)) return;
    this.dismiss(toast);
    toast.undo?.();
  }
}
