/* SPDX-License-Identifier: GPL-2.0 */
#ifndef STNOR_TEST_EMULATOR_H
#define STNOR_TEST_EMULATOR_H

#include <dt-bindings/gpio/gpio.h>
#include <dt-bindings/interrupt-controller/irq.h>

#define STRING(...)	#__VA_ARGS__

/* The emulator's GPIO lines. */
#define PIN_RP		0
#define PIN_WP		1
#define PIN_TBL		2
#define PIN_A23		3
#define PIN_RC		4
#define PIN_G		5
#define PIN_W		6
#define PIN_A(n)	(7 + (n))
#define PIN_DQ(n)	(18 + (n))

/* The properties of an emulator's node, which go before its flash. */
#define EMULATOR(board)							\
	compatible = "linux,stnor-sim";					\
	linux,settings = STRING(name=board);				\
	#address-cells = <1>;						\
	#size-cells = <1>;						\
	gpio-controller;						\
	#gpio-cells = <2>

#endif
