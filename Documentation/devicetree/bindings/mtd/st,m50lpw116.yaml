# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/mtd/st,m50lpw116.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: ST M50LPW116 firmware flash on an LPC bus

maintainers:
  - Stnor maintainers <maintainers@users.noreply.stnor.example>

description:
  16 Mbit, x8, in 50 blocks of five sizes. Up to 16 chips can share a bus. Each
  has an array window and a register window, which differ in A22 and whose
  addresses are set by the chip's ID straps.

allOf:
  - $ref: st,nor-common.yaml#
  - if:
      required: [gpio-controller]
    then:
      properties:
        reg:
          minItems: 2

properties:
  compatible:
    const: st,m50lpw116

  reg:
    minItems: 1
    items:
      - description: the array, 2 MiB
      - description:
          the registers, 2 MiB. Without them no lock can be read or changed,
          and only blocks that are already unlocked can be written.

  reg-names:
    minItems: 1
    items:
      - const: array
      - const: registers

  bank-width:
    const: 1

  device-width:
    const: 1

  big-endian: false
  little-endian: false

  wp-gpios:
    description: WP, active low. It protects every block but the top one.
    maxItems: 1

  tbl-gpios:
    description: TBL, active low. It protects the top block.
    maxItems: 1

  vpp-supply:
    description: Raises VPP from below its lockout level to between 3.0 and 3.6 V.

  vpph-supply:
    description:
      Raises VPP to VPPH, 11.4 to 12.6 V, for faster bulk erases. The chip
      tolerates VPPH for 80 hours in total.

  gpio-controller:
    description: GPI0 to GPI4, which are inputs only.

  '#gpio-cells':
    const: 2

  gpio-line-names:
    minItems: 1
    maxItems: 5

required:
  - reg-names

unevaluatedProperties: false

examples:
  - |
    flash@ffe00000 {
        compatible = "st,m50lpw116";
        reg = <0xffe00000 0x200000>, <0xffa00000 0x200000>;
        reg-names = "array", "registers";
        vpp-supply = <&vpp>;
    };

    vpp: regulator-vpp {
        compatible = "regulator-fixed";
        regulator-name = "vpp";
        regulator-min-microvolt = <3300000>;
        regulator-max-microvolt = <3300000>;
        startup-delay-us = <200>;
        gpio = <&gpio 0 0>;
        enable-active-high;
    };
