#!/bin/sh
# Runs bitlint or go vet on one share of a module's packages: shard.sh INDEX COUNT COMMAND...
# INDEX may count from 0 or from 1.
set -euf
if ! { [ $# -ge 3 ] && [ "$2" -ge 1 ] && [ "$1" -ge 0 ] && [ "$1" -le "$2" ]; }; then
	echo "usage: shard.sh INDEX COUNT COMMAND..., where INDEX is at most COUNT" >&2
	exit 2
fi
index=$1 count=$2
shift 2

# The packages must be those that the command sees, since its flags and settings may add some.
list() {
	case " $* " in
	*" vet "* | *" fix "*) list_for_vet "$@" ;;
	*) "$@" -list ./... ;;
	esac
}

# This turns a command of go vet into one of go list, with the flags that choose files.
list_for_vet() {
	place=before
	for word; do
		shift
		case $place:$word in
		before:vet | before:fix) place=flags; set -- "$@" list -e ;;
		before:*) set -- "$@" "$word" ;;
		value:*) place=flags; set -- "$@" "$word" ;;
		*)
			case ${word#-} in
			tags | -tags | mod | -mod | modfile | -modfile) place=value; set -- "$@" "$word" ;;
			tags=* | -tags=* | mod=* | -mod=* | modfile=* | -modfile=* | race | -race | [am]san | -[am]san) set -- "$@" "$word" ;;
			esac
			;;
		esac
	done
	"$@" ./...
}

packages=$(list "$@") || exit 2
[ -n "$packages" ] || exit 2
share=$(echo "$packages" | awk -v i="$index" -v n="$count" 'NR % n == i % n')
# Without packages, the command would check the current one.
[ -n "$share" ] || exit 0
# shellcheck disable=SC2086 # one argument for each package
exec "$@" $share
