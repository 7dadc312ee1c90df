# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/mtd/st,m58lr128g.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: ST M58LR128GT and M58LR128GB multi-bank NOR flash

maintainers:
  - Stnor maintainers <maintainers@users.noreply.stnor.example>

description:
  128 Mbit, x16, in 16 banks. While one bank is busy, the others can be read.
  The four parameter blocks are at the top of the GT and the bottom of the GB.

select:
  properties:
    compatible:
      contains:
        enum:
          - st,m58lr128gb
          - st,m58lr128gt
  required:
    - compatible

allOf:
  - $ref: st,nor-common.yaml#
  - if:
      properties:
        st,x-latency:
          const: 2
      required: [ 'st,x-latency' ]
    then:
      description:
        With an X-latency of 2, the chip cannot both hold data for two cycles
        and assert WAIT early.
      anyOf:
        - required: [ 'st,wait-in-wait-state' ]
        - properties:
            st,data-hold-cycles:
              const: 1
          required: [ 'st,data-hold-cycles' ]

properties:
  compatible:
    minItems: 1
    items:
      - enum:
          - st,m58lr128gb
          - st,m58lr128gt
      - const: cfi-flash

  reg:
    description: 16 MiB times the number of chips side by side.
    maxItems: 1

  bank-width:
    enum: [2, 4]

  device-width:
    const: 2

  wp-gpios:
    description: WP, active low. While it is asserted, a locked-down block stays locked.
    maxItems: 1

  vpp-supply:
    description: Raises VPP to its ordinary level, 1.3 to 3.3 V.

  vpph-supply:
    description:
      Raises VPP to VPPH, 8.5 to 9.5 V, for faster bulk programming and erasing.
      At VPPH a main block lasts 1,000 cycles. The chip tolerates VPPH for 100
      hours in total.

  st,factory-program:
    description:
      Buffer Enhanced Factory Program may be used. It needs 20 to 40 degrees
      Celsius, and nothing can be read while it runs.
    type: boolean

  st,sync-burst:
    description:
      The bus reads in synchronous bursts. Without this property the chip's
      configuration register keeps the value that the boot loader gave it.
    type: boolean

  st,x-latency:
    description: Clock cycles from the address to the first data.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 2
    maximum: 7
    default: 7

  st,burst-length:
    description: Words in a burst, or 0 for a continuous one.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 4, 8, 16]
    default: 0

  st,burst-wrap:
    description: A burst wraps at a boundary of its own length.
    type: boolean

  st,data-hold-cycles:
    description: Clock cycles for which each word is held.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [1, 2]
    default: 2

  st,wait-active-low:
    description: WAIT is active low, rather than high.
    type: boolean

  st,wait-in-wait-state:
    description: WAIT is active during the wait state, rather than one data cycle before it.
    type: boolean

  st,clock-falling-edge:
    description: The active clock edge is the falling one, rather than the rising one.
    type: boolean

dependencies:
  st,factory-program: [ vpph-supply ]
  st,x-latency: [ 'st,sync-burst' ]
  st,burst-length: [ 'st,sync-burst' ]
  st,burst-wrap: [ 'st,sync-burst' ]
  st,data-hold-cycles: [ 'st,sync-burst' ]
  st,wait-active-low: [ 'st,sync-burst' ]
  st,wait-in-wait-state: [ 'st,sync-burst' ]
  st,clock-falling-edge: [ 'st,sync-burst' ]

required:
  - bank-width

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    vpph: regulator-vpph {
        compatible = "regulator-fixed";
        regulator-name = "vpph";
        regulator-min-microvolt = <9000000>;
        regulator-max-microvolt = <9000000>;
        startup-delay-us = <1000>;
        gpio = <&gpio 30 GPIO_ACTIVE_HIGH>;
        enable-active-high;
    };

    flash@10000000 {
        compatible = "st,m58lr128gb";
        reg = <0x10000000 0x1000000>;
        bank-width = <2>;
        vpph-supply = <&vpph>;
        st,sync-burst;
        st,x-latency = <4>;
        st,data-hold-cycles = <1>;
    };
