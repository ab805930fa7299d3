<script lang="ts">
  import { Dialog } from 'bits-ui';
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    onclose: () => void;
    onsubmit?: () => void;
    /** The body is long and holds no control, so it takes the focus itself for the keyboard to scroll it. */
    scrolls?: boolean;
    wide?: boolean;
    children: Snippet;
    actions: Snippet;
  }

  const { title, onclose, onsubmit = onclose, scrolls = false, wide = scrolls, children, actions }: Props = $props();

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    onsubmit();
  }
</script>

<Dialog.Root bind:open={() => true, onclose}>
  <Dialog.Portal>
    <Dialog.Overlay class="scrim" />
    <Dialog.Content class={['dialog', { wide }]}>
      <form class="pane" onsubmit={submit}>
        <Dialog.Title level={2}><span class="title wrap">{title}</span></Dialog.Title>
        <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
        <div class="body stack" tabindex={scrolls ? 0 : undefined}>{@render children()}</div>
        <div class="actions row">{@render actions()}</div>
      </form>
    </Dialog.Content>
  </Dialog.Portal>
</Dialog.Root>

<style>
  .title {
    display: block;
    padding: 20px 20px 8px;
    font-size: 15px;
    font-weight: 600;
  }

  .body {
    padding: 4px 20px 20px;
    overflow-y: auto;
  }

  .actions {
    justify-content: flex-end;
    padding: 12px 20px;
    border-top: 1px solid var(--line);
    background: var(--panel);
  }
</style>
