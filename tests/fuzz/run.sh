#!/usr/bin/env bash
# run.sh BUILD TARGET SECONDS: seeds a fuzzer's corpus in BUILD and runs it. A finding is saved in BUILD.
set -euo pipefail
build=$1 target=$2 seconds=$3
corpus=$build/corpus/$target
mkdir -p "$corpus"

# Each line of input, with printf's escapes, becomes a seed.
seed_lines() {
    local line number=0
    while IFS= read -r line; do
        number=$((number + 1))
        printf '%b' "$line" >"$corpus/seed-$number"
    done
}

case $target in
    scenarios) cp scenarios/*.yaml tests/fuzz/seeds/*.yaml "$corpus" ;;
    instructions)
        grep -ohE '\b[A-Z7$][A-Z0-9$]{2,}( [A-Z0-9#.@-]+)+' scenarios/*.yaml | sort -u | while read -r instruction; do
            for profile in 0 1 2 3 4 5 6; do printf '\\x0%s%s\\n\\n12\n' "$profile" "$instruction"; done
        done | seed_lines
        ;;
    *) seed_lines <"tests/fuzz/seeds/$target.txt" ;;
esac
"$build/fuzz_$target" -max_total_time="$seconds" -max_len=4096 -timeout=20 -verbosity=0 -print_final_stats=1 \
    -artifact_prefix="$build/$target-" "$corpus"
