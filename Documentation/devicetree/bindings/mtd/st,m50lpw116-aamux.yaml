# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/mtd/st,m50lpw116-aamux.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: ST M50LPW116 firmware flash on its A/A Mux interface

maintainers:
  - Stnor maintainers <maintainers@users.noreply.stnor.example>

description:
  An M50LPW116 with its IC pin high, driven by GPIO lines, as when a chip from
  another board is recovered. No block is protected on this interface.

allOf:
  - $ref: mtd.yaml#

properties:
  compatible:
    const: st,m50lpw116-aamux

  address-gpios:
    description: A0 to A10, in that order.
    minItems: 11
    maxItems: 11

  data-gpios:
    description: DQ0 to DQ7, in that order. They must work in both directions.
    minItems: 8
    maxItems: 8

  rc-gpios:
    description:
      RC, active high. It latches the row address as it falls and the column
      address as it rises.
    maxItems: 1

  oe-gpios:
    description: G (output enable), active low.
    maxItems: 1

  we-gpios:
    description: W (write enable), active low.
    maxItems: 1

  reset-gpios:
    description: RP, active low.
    maxItems: 1

  vpp-supply:
    description: Raises VPP from below its lockout level to between 3.0 and 3.6 V.

  vpph-supply:
    description:
      Raises VPP to VPPH, 11.4 to 12.6 V, which Quadruple Byte Program and Chip
      Erase need. The chip tolerates VPPH for 80 hours in total.

  linux,mtd-name:
    $ref: st,nor-common.yaml#/properties/linux,mtd-name

required:
  - compatible
  - address-gpios
  - data-gpios
  - rc-gpios
  - oe-gpios
  - we-gpios

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    flash {
        compatible = "st,m50lpw116-aamux";
        address-gpios = <&gpio 0 0>, <&gpio 1 0>, <&gpio 2 0>, <&gpio 3 0>,
                        <&gpio 4 0>, <&gpio 5 0>, <&gpio 6 0>, <&gpio 7 0>,
                        <&gpio 8 0>, <&gpio 9 0>, <&gpio 10 0>;
        data-gpios = <&gpio 11 0>, <&gpio 12 0>, <&gpio 13 0>, <&gpio 14 0>,
                     <&gpio 15 0>, <&gpio 16 0>, <&gpio 17 0>, <&gpio 18 0>;
        rc-gpios = <&gpio 19 GPIO_ACTIVE_HIGH>;
        oe-gpios = <&gpio 20 GPIO_ACTIVE_LOW>;
        we-gpios = <&gpio 21 GPIO_ACTIVE_LOW>;
        vpph-supply = <&vpph>;
    };

    vpph: regulator-vpph {
        compatible = "regulator-fixed";
        regulator-name = "vpph";
        regulator-min-microvolt = <12000000>;
        regulator-max-microvolt = <12000000>;
        startup-delay-us = <1000>;
        gpio = <&gpio 22 0>;
        enable-active-high;
    };
