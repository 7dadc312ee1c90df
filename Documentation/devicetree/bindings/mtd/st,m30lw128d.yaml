# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/mtd/st,m30lw128d.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: ST M30LW128D two-die NOR flash

maintainers:
  - Stnor maintainers <maintainers@users.noreply.stnor.example>

description:
  128 Mbit, x8 or x16, in 128 KiB blocks. The package contains two dies of
  8 MiB, selected by A23.

select:
  properties:
    compatible:
      contains:
        const: st,m30lw128d
  required:
    - compatible

allOf:
  - $ref: st,nor-common.yaml#
  - if:
      required: [addr-gpios]
    then:
      properties:
        reg:
          maxItems: 1

properties:
  compatible:
    minItems: 1
    items:
      - const: st,m30lw128d
      - const: cfi-flash

  reg:
    description:
      One 16 MiB window, or an 8 MiB window for each die, or with addr-gpios one
      8 MiB window for both dies. Multiply these sizes by the number of chips
      side by side.
    minItems: 1
    items:
      - description: both dies, or the lower one
      - description: the upper die

  addr-gpios:
    description: A23, active high, where the bus does not have that line.
    maxItems: 1

  interrupts:
    description: STS, which rises when the chip is ready. The line may be shared.
    maxItems: 1

  vpp-supply:
    description:
      Supplies VPEN with 2.7 to 3.6 V. While it is off, the chip cannot be
      programmed or erased.

required:
  - bank-width

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    vpen: regulator-vpen {
        compatible = "regulator-fixed";
        regulator-name = "vpen";
        regulator-min-microvolt = <3300000>;
        regulator-max-microvolt = <3300000>;
        startup-delay-us = <100>;
        gpio = <&gpio 29 GPIO_ACTIVE_HIGH>;
        enable-active-high;
    };

    flash@10000000 {
        compatible = "st,m30lw128d";
        reg = <0x10000000 0x800000>;
        bank-width = <2>;
        addr-gpios = <&gpio 0 GPIO_ACTIVE_HIGH>;
        vpp-supply = <&vpen>;
    };
