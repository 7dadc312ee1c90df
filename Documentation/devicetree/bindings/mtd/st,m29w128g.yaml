# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/mtd/st,m29w128g.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: ST M29W128GH and M29W128GL NOR flash

maintainers:
  - Stnor maintainers <maintainers@users.noreply.stnor.example>

description:
  128 Mbit, x8 or x16, in 128 KiB blocks, with volatile, non-volatile and
  password protection.

select:
  properties:
    compatible:
      contains:
        enum:
          - st,m29w128gh
          - st,m29w128gl
  required:
    - compatible

allOf:
  - $ref: st,nor-common.yaml#

properties:
  compatible:
    minItems: 1
    items:
      - enum:
          - st,m29w128gh
          - st,m29w128gl
      - const: cfi-flash

  reg:
    description: 16 MiB times the number of chips side by side.
    maxItems: 1

  interrupts:
    description: Ready/Busy, which rises when the chip is ready. The line may be shared.
    maxItems: 1

  wp-gpios:
    description:
      VPP/WP, active low. It protects the highest block of the GH and the
      lowest of the GL.
    maxItems: 1

  vpph-supply:
    description:
      Raises VPP/WP to VPPH, 11.4 to 12.6 V, for faster bulk programming. The
      chip tolerates VPPH for 80 hours in total.

  st,enhanced-program-in-ubi:
    description:
      Every reader of this flash, including boot loaders and fallback kernels,
      allows for a power cut that leaves 512 bytes per chip half programmed.
      Blocks that belong to UBI may then get Enhanced Buffered Program, and
      UBIFS writes over 2.5 times as fast as under physmap. Without this
      property they get the 64-byte buffer that the CFI table describes, and
      UBIFS is at least 1.25 times as fast. It has no effect in x8 mode, and is
      also honoured in a node that is only a cfi-flash.
    type: boolean

  use-advanced-sector-protection:
    description: Locking a block sets its non-volatile bit, rather than its volatile one.
    type: boolean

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

    flash@10000000 {
        compatible = "st,m29w128gl";
        reg = <0x10000000 0x2000000>;
        bank-width = <4>;
        device-width = <2>;
        vpph-supply = <&vpph>;
        use-advanced-sector-protection;
    };
