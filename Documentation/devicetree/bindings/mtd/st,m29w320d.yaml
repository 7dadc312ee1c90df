# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/mtd/st,m29w320d.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: ST M29W320DT and M29W320DB boot-block NOR flash

maintainers:
  - Stnor maintainers <maintainers@users.noreply.stnor.example>

description:
  32 Mbit, x8 or x16, in 64 KiB blocks. The four boot and parameter blocks are
  at the top of the DT and the bottom of the DB.

select:
  properties:
    compatible:
      contains:
        enum:
          - st,m29w320db
          - st,m29w320dt
  required:
    - compatible

allOf:
  - $ref: st,nor-common.yaml#

properties:
  compatible:
    minItems: 1
    items:
      - enum:
          - st,m29w320db
          - st,m29w320dt
      - const: cfi-flash

  reg:
    description: 4 MiB times the number of chips side by side.
    maxItems: 1

  interrupts:
    description: Ready/Busy, which rises when the chip is ready. The line may be shared.
    maxItems: 1

  wp-gpios:
    description: VPP/WP, active low. It protects the 16 KiB boot block.
    maxItems: 1

  vpph-supply:
    description: Raises VPP/WP to VPPH, 11.5 to 12.5 V, for faster bulk programming.

  vid-supply:
    description:
      Raises RP to VID, 11.5 to 12.5 V. Without it a block's protection can be
      read but not changed.

required:
  - bank-width

unevaluatedProperties: false

examples:
  - |
    vpph: regulator-vpph {
        compatible = "regulator-fixed";
        regulator-name = "vpph";
        regulator-min-microvolt = <12000000>;
        regulator-max-microvolt = <12000000>;
        startup-delay-us = <1000>;
        gpio = <&gpio 30 0>;
        enable-active-high;
    };

    vid: regulator-vid {
        compatible = "regulator-fixed";
        regulator-name = "vid";
        regulator-min-microvolt = <12000000>;
        regulator-max-microvolt = <12000000>;
        startup-delay-us = <1000>;
        gpio = <&gpio 31 0>;
        enable-active-high;
    };

    flash@10000000 {
        compatible = "st,m29w320db";
        reg = <0x10000000 0x400000>;
        bank-width = <1>;
        vpph-supply = <&vpph>;
        vid-supply = <&vid>;
    };
