<script lang="ts">
  import Button from '../ui/Button.svelte';
  import Select from '../ui/Select.svelte';

  interface Props {
    /** The site's address, which makes a path enough. */
    base: string | undefined;
    onexplain: (question: { method: string; url: string }) => void;
  }

  const { base, onexplain }: Props = $props();
  const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'].map((value) => ({ value, label: value }));
  let method = $state('GET');
  let typed = $state('');

  function complete(text: string): string {
    if (/^https?:\/\//i.test(text)) return text;
    if (!base) return `http://${text}`;
    return text.startsWith('/') ? base.replace(/(?<=\/\/[^/]*)\/.*/, '') + text : `${base.replace(/\/$/, '')}/${text}`;
  }

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    onexplain({ method, url: complete(typed.trim()) });
  }
</script>

<form class="toolbar" {onsubmit}>
  <Select label="Method" options={METHODS} value={method} onchange={(value) => (method = value)} />
  <input
    class="input mono grow"
    aria-label="URL to explain"
    placeholder={base ? '/any/path' : 'Any URL'}
    spellcheck="false"
    required={!base}
    bind:value={typed}
  />
  <Button type="submit">Explain</Button>
</form>
