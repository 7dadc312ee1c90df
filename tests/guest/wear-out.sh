# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Over 20 seeds of a chip that wears out, the state is "worn" before the first request fails.
# guest: uml
# each: m58lr128gb m29w128gh m29w160eb

. /tests/guest/lib/flash.sh

ENDURANCE=60
OFFSET=$((0x100000))

must modprobe stnor-sim
must modprobe stnor-cfi
earliest=$((4 * ENDURANCE)) least=$earliest
for seed in $(seq 20); do
	must put "$SIMS/add" "$PARAM:compatible=cfi-flash:endurance=$ENDURANCE:seed=$seed"
	use "$PARAM"
	state=$attrs/health/state
	must sh -c "cycle-block $mtd $OFFSET $block $state $((4 * ENDURANCE)) >result"
	read -r cycles warned <result
	ok "seed $seed: the warning comes first" test "$warned" -gt 0
	reads "seed $seed: the flash is then failing" "$state" failing
	[ "$warned" -ge "$least" ] || least=$warned
	[ $((cycles - warned)) -ge "$earliest" ] || earliest=$((cycles - warned))
	must put "$SIMS/remove" "$PARAM"
done
echo "# The warning came after $earliest cycles at the earliest, and left at least $least."
ok "no young block is called worn" test "$earliest" -gt $((ENDURANCE / 2))
