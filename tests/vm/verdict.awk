# SPDX-License-Identifier: GPL-2.0
# Judges one guest's console log, and writes its figures to the file that "result" names.

function problem(text)
{
	if (++problems <= 10)
		report = report "    " text "\n"
}

function allowed(line, i)
{
	for (i in allow)
		if (line ~ allow[i])
			return 1
	return ends == "panic" && line ~ /Kernel panic - not syncing: sysrq/
}

BEGIN {
	split(ENVIRON["ALLOW"], allow, "\n")
	split(ENVIRON["REQUIRE"], require, "\n")
	ends = ENVIRON["ENDS"]
	last = ends == "panic" ? "Kernel panic" : \
	       ends == "reboot" || stop == "reboot" ? "reboot: Restarting" : "reboot: Power down"
	trouble = "WARNING:|BUG[: ]|Oops|Internal error|Kernel panic|cut here|UBSAN:|" \
		  "INFO: (task|rcu|trying)|general protection|^leak:|" \
		  "Initramfs unpacking failed|sysfs: cannot create|violation:"
}

{
	for (i in require)
		if ($0 ~ require[i])
			seen[i] = 1
	tail[NR % 10] = $0
}

# Results go through the kernel's log, whose lines are never torn.
!sub(/^.*\[ *[0-9]+\.[0-9]+\] /, "") { next }

# UBI takes two of its own semaphores in both orders. Without fastmap, that cannot deadlock.
/possible circular locking/ { circular = $0; next }
circular && /, at: / {
	if ($0 !~ /&ubi->(fm_eba|work)_sem/)
		problem(circular)
	circular = ""
}

$0 ~ trouble && !allowed($0) { problem($0) }
$0 ~ last { ended = 1 }
/^guest: exit [0-9]+$/ { exit_status = $NF }
/count: [-a-z]+ [0-9]+$/ { print "count", $(NF - 1), $NF >result }

/^tap: ok .*# SKIP/ { skipped++; next }
/^tap: ok / { passed++ }
/^tap: not ok / { failed++ }
/^tap: (not ok |# )/ && ++details <= 40 { report = report "    " substr($0, 6) "\n" }

/^# Totals: pass:/ {
	split($0, total, /[: ]+/)
	passed += total[4]
	failed += total[6]
	skipped += total[8]
}
/^ *not ok [0-9]/ { not_ok = 1 }
/(EXPECTATION|ASSERTION) FAILED|try (timed out|faulted)/ { context = 5 }
/^ *(not )?ok [0-9]/ { context = /not ok/ }
context-- > 0 && ++details <= 40 { report = report "    " $0 "\n" }

END {
	for (i in require)
		if (i in seen)
			passed++
		else
			problem("the log lacks: " require[i])
	if (status == 124)
		problem("timed out")
	else if (status)
		problem("QEMU ended with status " status)
	else if (!ended)
		problem("the log lacks: " last)
	else if (!ends && exit_status != "0" && !failed)
		problem("the script ended with status " exit_status)
	else if (not_ok && !failed)
		problem("a suite failed outside its cases")
	else if (!passed && !failed && !no_tests)
		problem("no test ran")
	if (problems && !failed && ENVIRON["SHOW"] != "all")
		for (i = NR + 1; i <= NR + 10; i++)
			report = report "    | " tail[i % 10] "\n"
	failed += problems > 0

	print "result", passed + 0, failed, skipped + 0, seconds, name >result
	if (failed)
		printf "FAIL %s (%d s, SEED=%s)\n%s    log: %s\n", name, seconds, ENVIRON["SEED"],
		       report, FILENAME
	else if (passed)
		printf "ok   %-40s %5d tests %4d s\n", name, passed, seconds
	exit failed > 0
}
