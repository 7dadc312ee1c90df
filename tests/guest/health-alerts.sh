# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Each change of state wakes poll() and sends one uevent. The manual's udev rule and cron line work.
# guest: x86-6.1 x86

. /tests/guest/lib/health.sh
. /tests/guest/lib/example.sh

# The guest's time is virtual, so this is ample on any host, and costs little.
settle() { sleep 10; }

# logged: what has reached syslog as daemon.crit since the last call, less the date and the host.
logged() { sed -n 's/.* daemon\.crit //p' syslog && : >syslog; }

# Lets crond see the start of an hour. It has the PATH of Debian's cron.
next_hour() {
	must date -s 00:59:00
	env -i PATH=/usr/bin:/bin /usr/sbin/crond -f -c /tmp/crontabs -L /tmp/cron.log &
	sleep 90
	kill $!
}

# announces STATE OFFSET COMMAND...: the command leads to that state. With no STATE, to no news.
announces() {
	local state="$1" offset="$2" before title
	shift 2

	title="$board: $*"
	get /sys/kernel/uevent_seqnum
	before=$value
	: >polled
	"$@"
	settle
	get /sys/kernel/uevent_seqnum
	is "$title: uevents" $((value - before)) $((${#state} > 0))
	is "$title: poll()" "$(cat polled)" "$state"
	is "$title: the udev rule" "$(logged)" "${state:+root: flash $device is $state at $offset}"
}

must modprobe stnor-sim timing=instant chips=m29w128gh,m30lw128d,28f640j3
coldplug
must modprobe stnor-cfi

mkdir -p crontabs /run /etc/udev/rules.d
echo root:x:0:0::/:/bin/sh >/etc/passwd
paragraph health 'ACTION=='
cp /tmp/example /etc/udev/rules.d/90-stnor.rules
paragraph health '* * *'
cp /tmp/example crontabs/root
must syslogd -O /tmp/syslog
must /usr/lib/systemd/systemd-udevd --daemon
must udevadm control --ping

next_hour
ok "cron runs the line" grep "cmd stnor-health" cron.log
is "which is silent while all is well" "$(logged)" ""

for board in m29w128gh m30lw128d 28f640j3; do
	pick $board
	: >polled
	poll-file "$health/state" >>polled &
	settle
	is "$board: poll() sleeps while it is good" "$(cat polled)" good
	announces "" "" must erase "$mtd" 0 "$block"
	if [ "$board" != 28f640j3 ]; then
		announces worn 0x00020000 wears 0x20000
		announces "" "" wears 0
	fi
	announces failing 0x00000000 breaks 0
	announces "" "" breaks 0x20000
	kill $!
done

next_hour
logged >found
stnor-health >report
is "cron logs a bad flash's report" "$(sed -n 's/^stnor: //p' found | grep .)" "$(grep . report)"
ok "which starts with the summary" grep "^stnor: FLASH CRITICAL: " found
