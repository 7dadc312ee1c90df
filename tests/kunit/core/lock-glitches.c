// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the lock, password and OTP commands on chips and buses that are not perfect. Each must
 * succeed, and change nothing else, whichever bus cycle goes wrong.
 */
#include "../helpers/operations.h"
#include "../helpers/sweep.h"

/* Each of its low bytes is a command in some mode. */
#define PASSWORD	"0x12a034905625a0a0"

/* How many cycles of a request a quick run tries, and how many more where its command is. */
#define SAMPLES		6
#define COMMAND_EVENTS	12

/* A long run loses every write cycle in turn, except in the middle of a survey. */
#define EDGE_EVENTS	64

/* These include the last poll of an OTP lock. */
#define LAST_READS	32

static void prepare_nothing(struct trial *t)
{
}

static bool shows(struct trial *t, const char *file, const char *text)
{
	return !strcmp(board_show(t->b, file), text);
}

static int run_program_password(struct trial *t)
{
	return board_store(t->b, "password", "program " PASSWORD " permanent");
}

static bool password_is_stored(struct trial *t)
{
	return !board_store(t->b, "password", "verify " PASSWORD) &&
	       shows(t, "lock_register", "none\n");
}

static void prepare_seal(struct trial *t)
{
	KUNIT_ASSERT_EQ(t->b->test, run_program_password(t), 0);
}

static int run_seal(struct trial *t)
{
	return board_store(t->b, "lock_register", "password " PASSWORD " permanent");
}

static bool is_sealed(struct trial *t)
{
	return shows(t, "lock_register", "password\n");
}

static void prepare_give_password(struct trial *t)
{
	if (!is_sealed(t)) {
		prepare_seal(t);
		KUNIT_ASSERT_EQ(t->b->test, run_seal(t), 0);
	}
	KUNIT_ASSERT_EQ(t->b->test, board_store(t->b, "freeze", "1"), 0);
}

static int run_give_password(struct trial *t)
{
	return board_store(t->b, "password", "unlock " PASSWORD);
}

static bool is_thawed(struct trial *t)
{
	return !raw_is_frozen(t->b) && shows(t, "freeze", "0\n");
}

/* The second byte of the OTP is written. The first comes later, and is a command's code. */
static void prepare_otp_byte(struct trial *t)
{
	size_t retlen;

	KUNIT_ASSERT_EQ(t->b->test, mtd_write_user_prot_reg(t->b->mtd, 1, 1, &retlen, "\xb7"), 0);
}

static int run_otp_byte(struct trial *t)
{
	size_t retlen;

	return mtd_write_user_prot_reg(t->b->mtd, 0, 1, &retlen, "\x40");
}

static int run_otp_read(struct trial *t)
{
	size_t retlen;

	return mtd_read_user_prot_reg(t->b->mtd, 0, 4, &retlen, t->data);
}

static bool otp_byte_is_written(struct trial *t)
{
	return !run_otp_read(t) && !memcmp(t->data, "\x40\xb7\xff\xff", 4);
}

static bool otp_was_read(struct trial *t)
{
	return !memcmp(t->data, "\xff\xb7\xff\xff", 4);
}

static const struct operation op_program_password = {
	.name = "password program", .families = M29W128G, .once = true,
	.prepare = prepare_nothing, .run = run_program_password, .done = password_is_stored,
};

static const struct operation op_seal = {
	.name = "lock register write", .families = M29W128G, .once = true,
	.prepare = prepare_seal, .run = run_seal, .done = is_sealed,
};

static const struct operation op_give_password = {
	.name = "password unlock", .families = M29W128G,
	.prepare = prepare_give_password, .run = run_give_password, .done = is_thawed,
};

static const struct operation op_otp_byte = {
	.name = "OTP write", .families = OTP_PARTS, .once = true,
	.prepare = prepare_otp_byte, .run = run_otp_byte, .done = otp_byte_is_written,
};

static const struct operation op_otp_read = {
	.name = "OTP read", .families = OTP_PARTS,
	.prepare = prepare_otp_byte, .run = run_otp_read, .done = otp_was_read,
};

static const struct operation *const commands[] = {
	&op_lock, &op_unlock, &op_lock_down, &op_read_lock, &op_read_unlock, &op_freeze,
	&op_otp_byte, &op_otp_read, &op_otp_lock, &op_program_password, &op_seal, &op_give_password,
};

static void forbid_permanent(void *test)
{
	set_module_flag(test, "m29w128g", "allow_permanent", false);
}

/* Return: a trial on a board of its own, or NULL if the board lacks the operation. */
static struct trial *fresh_trial(struct kunit *test, const struct operation *op)
{
	const struct board_param *param = test->param_value;
	struct trial *t;
	struct board *b;

	if (!param_is(param, op->families))
		return NULL;

	b = trial_board(test, param_is_cfi_flash(param) ? 0 : SIM_WIRE_VID, SIM_TIMING_INSTANT);
	t = trial_new(b, op);

	/* A clear of the locks lasts for thousands of polls. */
	stnor_sim_set_timing(b->sim, op == &op_unlock ? 1 : SIM_TIMING_TYPICAL);
	if (!t)
		board_put(b);

	return t;
}

static void expect_success(struct trial *t, int ret)
{
	KUNIT_ASSERT_EQ_MSG(t->b->test, ret, 0, "%s", t->op->name);
	KUNIT_EXPECT_TRUE_MSG(t->b->test, stnor_sim_in_read_mode(t->b->sim), "%s", t->op->name);
	trial_judge(t, ret);
}

static void try_commands(struct kunit *test, u64 arg, void (*try)(struct trial *t, u64 arg))
{
	struct trial *t;
	unsigned int i;

	set_module_flag(test, "m29w128g", "allow_permanent", true);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, forbid_permanent, test), 0);

	for (i = 0; i < ARRAY_SIZE(commands); i++) {
		t = fresh_trial(test, commands[i]);
		if (t)
			try(t, arg);
	}
}

/* One try must be enough, since each wears the cells. */
static void try_with_options(struct trial *t, u64 options)
{
	struct board *b = t->b;

	stnor_sim_set_options(b->sim, b->habits | options);
	stnor_sim_clear_counts(b->sim);
	expect_success(t, trial_run(t));
	KUNIT_EXPECT_LE(b->test, board_count(b, SIM_COUNT_UNPROTECTS), b->chips);
	board_put(b);
}

static void clear_shows_no_status_at_first(struct kunit *test)
{
	try_commands(test, SIM_OPT_QUIET_CLEAR, try_with_options);
}

static void program_shows_no_status_at_first(struct kunit *test)
{
	try_commands(test, SIM_OPT_LATE_STATUS | SIM_OPT_LATE_DATA, try_with_options);
	try_commands(test, SIM_OPT_STILL_STATUS, try_with_options);
}

static void bus_reads_twice(struct kunit *test)
{
	try_commands(test, SIM_OPT_DOUBLE_READ, try_with_options);
}

static void chip_has_every_quirk(struct kunit *test)
{
	try_commands(test, SIM_QUIRKS, try_with_options);
}

/* Return: how many bus cycles of a successful request @fault could strike. */
static u32 count_events(struct trial *t, enum sim_fault fault)
{
	struct board *b = t->b;

	stnor_sim_clear_counts(b->sim);
	KUNIT_ASSERT_EQ(b->test, trial_run(t), 0);
	if (fault == SIM_FAULT_HOLD)
		return sweep_cycles(b);

	return board_count(b, fault == SIM_FAULT_LOST_WRITE ? SIM_COUNT_WRITES : SIM_COUNT_READS);
}

static u32 next_event(struct board *b, u32 event, u32 events, u32 survey, bool full)
{
	u32 next = event + 1 + board_random(b, 2 * events / (SAMPLES * min(board_scale, 5U)) + 1);

	if (full && (!survey || event < EDGE_EVENTS || event + EDGE_EVENTS >= events ||
		     event - survey + EDGE_EVENTS < 4 * EDGE_EVENTS))
		return event + 1;
	if (survey && event - survey < 2 * COMMAND_EVENTS)
		return event + 1 + board_random(b, 3);

	return event < survey ? min(next, survey) : next;
}

static void try_at_each_cycle(struct trial *t, u64 fault)
{
	struct kunit *test = t->b->test;
	const struct operation *op = t->op;
	u32 event, survey = 0, events = count_events(t, fault);
	bool full = sweep_in_full() && fault == SIM_FAULT_LOST_WRITE;
	int ret;

	/* A lock change that is repeated just reads the locks twice. */
	if (op->locks && op != &op_freeze)
		survey = count_events(t, fault) / 2;

	for (event = 0; event < events; event = next_event(t->b, event, events, survey, full)) {
		if (op->once) {
			board_put(t->b);
			t = fresh_trial(test, op);
		} else {
			trial_prepare(t);
		}
		/* Programming can only clear bits, so a stray command shows best in blank cells. */
		stnor_sim_fill(t->b->sim, 0, 0xff, GUARD_SIZE);
		t->guards[0].len = 0;

		stnor_sim_expect_violations(t->b->sim, fault == SIM_FAULT_LOST_WRITE);
		stnor_sim_inject(t->b->sim, fault, event, 1);
		ret = trial_run(t);
		sweep_disarm(t->b, fault == SIM_FAULT_LOST_WRITE ? SIM_FAULT_RESET : fault);

		KUNIT_ASSERT_EQ_MSG(test, ret, 0, "%s at cycle %u of %u", op->name, event, events);
		expect_success(t, ret);
		EXPECT_BLANK(t->b, 0, GUARD_SIZE);
		KUNIT_EXPECT_EQ(test, stnor_sim_violations(t->b->sim), 0);
		if (test->status == KUNIT_FAILURE)
			KUNIT_FAIL_AND_ABORT(test, "%s at cycle %u of %u", op->name, event, events);
	}
	board_put(t->b);
}

/* The lock register has DQ5 set, as a failure's status does. The last polls read that register. */
static void misread_register_is_no_failure(struct kunit *test)
{
	struct trial *t = fresh_trial(test, &op_otp_lock);
	u32 event, events = count_events(t, SIM_FAULT_BAD_READ);

	for (event = events - LAST_READS; event < events; event++) {
		board_put(t->b);
		t = fresh_trial(test, &op_otp_lock);
		stnor_sim_inject(t->b->sim, SIM_FAULT_BAD_READ, event, 1);
		KUNIT_EXPECT_EQ_MSG(test, trial_run(t), 0, "at read %u of %u", event, events);
	}
}

#define GLITCH_CASE(name, fault)						\
static void name(struct kunit *test)						\
{										\
	need_native_speed(test);						\
	try_commands(test, fault, try_at_each_cycle);			\
}

GLITCH_CASE(one_read_is_wrong, SIM_FAULT_BAD_READ)
GLITCH_CASE(one_read_is_repeated, SIM_FAULT_REPEAT_READ)
GLITCH_CASE(one_write_is_lost, SIM_FAULT_LOST_WRITE)
GLITCH_CASE(task_is_held, SIM_FAULT_HOLD)

/* Of the two M29W128G variants, each has one kind of lock behind MEMLOCK. */
MIXED_SET(lockable, p->fast && (p->typical || (p->plain && param_is(p, M29W128G))),
	  board_scale > 1 && p->typical && p->fast && param_is(p, SISTERS) && param_can_lock(p));

/* A quick run gives the milder faults to one part, whose commands have the most to poll. */
MIXED_SET(sampled_lockable,
	  lockable_wanted(p) && (board_scale > 1 || (p->typical && param_is(p, M29W128G))),
	  lockable_wanted(p));

MIXED_SET(with_lock_register, p->fast && param_is(p, M29W128G),
	  p->fast && p->plain && !strcmp(p->part->name, "m29ew256"));

static struct kunit_case glitch_cases[] = {
	BOARD_CASE(clear_shows_no_status_at_first, lockable),
	BOARD_CASE(program_shows_no_status_at_first, lockable),
	BOARD_CASE(bus_reads_twice, lockable),
	BOARD_CASE(chip_has_every_quirk, lockable),
	BOARD_CASE(one_read_is_wrong, lockable),
	BOARD_CASE(misread_register_is_no_failure, with_lock_register),
	BOARD_CASE(one_read_is_repeated, sampled_lockable),
	BOARD_CASE(one_write_is_lost, lockable),
	BOARD_CASE(task_is_held, sampled_lockable),
	{ }
};

static struct kunit_suite glitch_suite = {
	.name = "stnor-lock-glitches",
	.test_cases = glitch_cases,
};

kunit_test_suite(glitch_suite);
