<script lang="ts">
  import { untrack } from 'svelte';
  import type { Place, Problem } from '../../core/control/api.ts';
  import Answer from '../failure/Answer.svelte';
  import { useApp } from '../state/app.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import type { Editor, EditorOptions } from './editor.ts';

  interface Props extends Omit<EditorOptions, 'directives'> {
    /** Whether Apache's directives are offered and explained. */
    isApache: boolean;
    problems: readonly Problem[];
    /** Where to put the cursor. */
    place: Place;
  }

  const { isApache, problems, place, ...options }: Props = $props();
  const { control } = useApp();
  const parts = new Query(() => Promise.all([import('./editor.ts'), control.call('listDirectives')]));
  let editor = $state.raw<Editor>();

  $effect(() => editor?.setText(options.text));
  $effect(() => editor?.underline(problems));
  $effect(() => {
    if (place.line) editor?.goToLine(place.line);
  });
</script>

<Answer query={parts}>
  {#snippet children([loaded, directives])}
    <div
      class="pane"
      {@attach (parent) => {
        const made = untrack(() => new loaded.Editor(parent, { ...options, directives: isApache ? directives : [] }));
        editor = made;
        return () => made.destroy();
      }}
    ></div>
  {/snippet}
</Answer>
