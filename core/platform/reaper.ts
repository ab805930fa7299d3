import { hasProcessGroups, type Command } from './processes.ts';

// A group is written ID:READING:GRACE, with its times in tenths of a second.
const REAPER = `PATH=$PATH:/usr/bin:/bin; groups=' '
outlasts() { n=$1; while kill -s 0 -- "-$id"; do [ $((n -= 1)) -ge 0 ] || return 0; sleep 0.1; done; return 1; }
finish() {
  id=\${1%%:*}; times=\${1#*:}
  outlasts "\${times%:*}" && kill -s TERM -- "-$id" && outlasts "\${times#*:}" && kill -s KILL -- "-$id"
}
while read -r verb what; do
  case $verb in
    add) groups="$groups$what " ;;
    folder) set -- "$@" "$what" ;;
    drop | finish) case $groups in *" $what:"*)
      rest=\${groups#* $what:}; groups="\${groups%% $what:*} \${rest#* }"
      if [ $verb = finish ]; then finish "$what:\${rest%% *}" & fi ;;
    esac ;;
  esac
done
for group in $groups; do finish "$group" & done
wait; rm -rf -- "$@"`;

/**
 * A program that is told of process groups on its input, and ends them when that input ends, as it does however their
 * owner ends. Windows needs none, since Node puts children in a job that ends with it.
 */
export const reaperCommand = (platform: NodeJS.Platform = process.platform): Command | undefined =>
  hasProcessGroups(platform) ? { program: '/bin/sh', args: ['-c', REAPER, 'roost-reaper'] } : undefined;
