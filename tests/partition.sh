#!/bin/bash
# Runs a job across three network namespaces with mutual TLS, hides the archive and the output folder from the workers,
# cuts one worker off in mid-job, heals the cut, and compares every output with a plain run.
# Needs Linux, root, iproute2 and util-linux. It touches no interface outside its own namespaces, and removes them.
#
#   sudo tests/partition.sh PATH/TO/evenlight ARCHIVE
#
# The archive must keep one thread busy for some seconds.
set -euo pipefail
[ $# = 2 ] || { echo "usage: $0 EVENLIGHT ARCHIVE" >&2; exit 2; }
tool=$(realpath "$1")
archive=$(realpath "$2")
work=$(mktemp -d)
net=evenlight-$$
declare -A pid=()

clean_up() {
    for process in $(jobs -p); do kill -KILL "$process" 2>/dev/null || true; done
    wait 2>/dev/null || true
    for node in seed a b; do ip netns delete "$net-$node" 2>/dev/null || true; done
    rm -rf "$work"
}
trap clean_up EXIT

# until_says NODE TEXT [TIMES]
until_says() {
    for _ in $(seq 2400); do
        [ "$(grep -c -- "$2" "$work/$1.log")" -ge "${3:-1}" ] && return
        sleep 0.1
    done
    echo "$1 never said '$2':" >&2
    cat "$work/$1.log" >&2
    exit 1
}

# Empty folders cover the archive and the output, in a mount namespace of the worker's own.
start_worker() {
    : >"$work/$1.log"
    ip netns exec "$net-$1" unshare --mount sh -c 'mount -t tmpfs none "$1" && mount -t tmpfs none "$2" && shift 2 && exec "$@"' - \
        "$archive" "$work/out" \
        "$tool" worker --join 10.77.0.1:7070 --name "$1" --threads 1 --cache-dir "$work/cache-$1" --credentials "$work/keys/worker.pem" \
        2>"$work/$1.log" &
    pid[$1]=$!
}

ip netns add "$net-seed"
ip -n "$net-seed" link set lo up
ip -n "$net-seed" link add switch type bridge
ip -n "$net-seed" address add 10.77.0.1/24 dev switch
ip -n "$net-seed" link set switch up
host=2
for node in a b; do
    ip netns add "$net-$node"
    ip -n "$net-seed" link add "to-$node" type veth peer name wire netns "$net-$node"
    ip -n "$net-seed" link set "to-$node" master switch up
    ip -n "$net-$node" address add "10.77.0.$((host++))/24" dev wire
    ip -n "$net-$node" link set wire up
    ip -n "$net-$node" link set lo up
done

# The workers never reach each other, as between two sites.
bridge -n "$net-seed" link set dev to-a isolated on
bridge -n "$net-seed" link set dev to-b isolated on

"$tool" run "$archive" --out "$work/plain" >/dev/null 2>&1
"$tool" credentials --out "$work/keys" >/dev/null
mkdir "$work/out"
: >"$work/seed.log"
ip netns exec "$net-seed" "$tool" seed "$archive" --out "$work/out" --listen 0.0.0.0:7070 --threads 0 --lost-after 5 \
    --credentials "$work/keys/seed.pem" >/dev/null 2>"$work/seed.log" &
pid[seed]=$!
start_worker a
until_says seed "a joined"
until [ -d "$work/out/clean" ]; do
    kill -0 "${pid[seed]}"
    sleep 0.05
done

# Off the bridge its packets vanish, with no error at either end.
ip -n "$net-seed" link set to-a nomaster
until_says seed "a was lost"
until_says a "Lost the seed"
start_worker b
until_says b "Waiting\|Joined"
ip -n "$net-seed" link set to-a master switch
bridge -n "$net-seed" link set dev to-a isolated on
until_says seed "b joined"
until_says seed "a joined" 2

wait "${pid[seed]}"
grep -E 'Worker' "$work/seed.log"
diff -r -x 'ledger.sqlite*' -x .evenlight "$work/plain" "$work/out"
echo "Identical to a plain run: $(find "$work/out/clean" -type f | wc -l) clean frames."
