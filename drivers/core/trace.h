/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Tracepoints. Each marks the end of something that took the time @ns, so that the events of a
 * slow request show where its time went.
 */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM stnor

#if !defined(STNOR_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define STNOR_TRACE_H

#include <linux/math64.h>
#include <linux/tracepoint.h>

#include "core.h"

DECLARE_EVENT_CLASS(stnor_event,
		    TP_PROTO(const struct stnor *nor, const char *what, u32 addr, u64 ns, int err),
		    TP_ARGS(nor, what, addr, ns, err),
		    TP_STRUCT__entry(__string(dev, dev_name(nor->dev))
				     __string(what, what)
				     __field(u32, addr)
				     __field(u32, us)
				     __field(int, err)),
		    TP_fast_assign(stnor_assign_str(dev, dev_name(nor->dev));
				   stnor_assign_str(what, what);
				   __entry->addr = addr;
				   __entry->us = div_u64(ns, NSEC_PER_USEC);
				   __entry->err = err;),
		    TP_printk("%s %s addr=0x%08x us=%u err=%d", __get_str(dev), __get_str(what),
			      __entry->addr, __entry->us, __entry->err));

/* A request's wait for the die. */
DEFINE_EVENT(stnor_event, stnor_claim,
	     TP_PROTO(const struct stnor *nor, const char *what, u32 addr, u64 ns, int err),
	     TP_ARGS(nor, what, addr, ns, err));

/* A command, without the time for which it was suspended. */
DEFINE_EVENT(stnor_event, stnor_command,
	     TP_PROTO(const struct stnor *nor, const char *what, u32 addr, u64 ns, int err),
	     TP_ARGS(nor, what, addr, ns, err));

/* The time for which a command has run, as it is suspended. */
DEFINE_EVENT(stnor_event, stnor_suspend,
	     TP_PROTO(const struct stnor *nor, const char *what, u32 addr, u64 ns, int err),
	     TP_ARGS(nor, what, addr, ns, err));

/* A suspend. */
DEFINE_EVENT(stnor_event, stnor_resume,
	     TP_PROTO(const struct stnor *nor, const char *what, u32 addr, u64 ns, int err),
	     TP_ARGS(nor, what, addr, ns, err));

/* A try that failed and is repeated. It has no time, and @what is the cause. */
DEFINE_EVENT(stnor_event, stnor_retry,
	     TP_PROTO(const struct stnor *nor, const char *what, u32 addr, u64 ns, int err),
	     TP_ARGS(nor, what, addr, ns, err));

/* A recovery. It covers all dies at once, and each has an event with its own result. */
DEFINE_EVENT(stnor_event, stnor_recover,
	     TP_PROTO(const struct stnor *nor, const char *what, u32 addr, u64 ns, int err),
	     TP_ARGS(nor, what, addr, ns, err));

#endif /* STNOR_TRACE_H */

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
