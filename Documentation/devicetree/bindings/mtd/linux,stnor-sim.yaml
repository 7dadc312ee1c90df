# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/mtd/linux,stnor-sim.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Emulated board for parallel NOR flash

maintainers:
  - Stnor maintainers <maintainers@users.noreply.stnor.example>

description:
  Emulates the flash that its child node describes, together with the memory
  controller, GPIO lines, supplies and interrupt around it. Each board needs its
  own node. The part, widths, byte order, windows and LPC ID straps are taken
  from the child. The child's addresses are in the emulator's own address space,
  so there is no ranges property.

properties:
  $nodename:
    pattern: "^emulator(-[0-9]+)?$"

  compatible:
    const: linux,stnor-sim

  "#address-cells":
    const: 1

  "#size-cells":
    const: 1

  linux,settings:
    description:
      Settings separated by colons, as in the chips parameter of the stnor-sim
      module. They override the values taken from the child. Properties,
      compatible= and windows= cannot be set here, but only in the child. If the
      child has no "st," compatible, the settings must name the part. For the
      part "cfi", the query table can follow them after a newline.
    $ref: /schemas/types.yaml#/definitions/string

  gpio-controller: true

  "#gpio-cells":
    description:
      Lines 0 to 3 are RP, WP, TBL and A23. The A/A Mux interface adds RC, G and
      W as lines 4 to 6, A0 to A10 as 7 to 17, and DQ0 to DQ7 as 18 to 25.
    const: 2

  interrupt-controller: true

  "#interrupt-cells":
    description: The only interrupt, number 0, is the rising edge of Ready/Busy or STS.
    const: 2

  regulators:
    type: object
    additionalProperties: false

    patternProperties:
      "^(vpp|vpph|vid)$":
        description:
          A switchable supply, whose voltage is regulator-min-microvolt if that
          is given. Without its node, VPP is always on, and VPPH and VID are off.
        $ref: /schemas/regulator/regulator.yaml#
        unevaluatedProperties: false

patternProperties:
  "^flash(@[0-9a-f]+)?$":
    description:
      The flash, described by the binding of one of the parts or as a cfi-flash.
      Physmap does not bind to it. For a cfi-flash, device-width is ignored. Its
      chips are x16 if the bus allows, with one bank for each reg entry, unless
      the settings x8 or stacked= say otherwise.
    type: object
    additionalProperties: true

    required:
      - compatible

required:
  - compatible

dependencies:
  gpio-controller: ["#gpio-cells"]
  interrupt-controller: ["#interrupt-cells"]

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/interrupt-controller/irq.h>

    sim: emulator {
        compatible = "linux,stnor-sim";
        #address-cells = <1>;
        #size-cells = <1>;
        linux,settings = "name=boot:timing=instant";
        gpio-controller;
        #gpio-cells = <2>;
        interrupt-controller;
        #interrupt-cells = <2>;

        regulators {
            vpph: vpph {
            };
        };

        flash@0 {
            compatible = "st,m29w128gh";
            reg = <0 0x1000000>;
            bank-width = <2>;
            reset-gpios = <&sim 0 GPIO_ACTIVE_LOW>;
            vpph-supply = <&vpph>;
            interrupts-extended = <&sim 0 IRQ_TYPE_EDGE_RISING>;
        };
    };

  - |
    emulator {
        compatible = "linux,stnor-sim";
        #address-cells = <1>;
        #size-cells = <1>;
        linux,settings = "m29w320db:stacked=4";

        flash@0 {
            compatible = "cfi-flash";
            reg = <0 0x800000>, <0x4000000 0x800000>;
            bank-width = <2>;
        };
    };
