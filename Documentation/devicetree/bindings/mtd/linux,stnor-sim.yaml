# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/mtd/linux,stnor-sim.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Emulated board for parallel NOR flash

maintainers:
  - Stnor maintainers <maintainers@users.noreply.stnor.example>

description:
  Stands in for the memory controller, GPIO lines, supplies and interrupt around
  the flash that its child describes, and for the flash itself. The child's
  addresses are in a space of the emulator's own, so there is no ranges.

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
      Settings between colons, as in the chips parameter of the stnor-sim
      module. They override what follows from the child. If that is a plain
      cfi-flash, they must name the part. For the part "cfi", the query table
      follows them after a newline.
    $ref: /schemas/types.yaml#/definitions/string

  gpio-controller: true

  "#gpio-cells":
    description:
      The lines are 0 RP, 1 WP, 2 TBL and 3 A23, and on the A/A Mux interface
      also 4 RC, 5 G, 6 W, 7 to 17 A0 to A10, and 18 to 25 DQ0 to DQ7.
    const: 2

  interrupt-controller: true

  "#interrupt-cells":
    description: The one interrupt, number 0, is the rising edge of Ready/Busy or STS.
    const: 2

  regulators:
    type: object
    additionalProperties: false

    patternProperties:
      "^(vpp|vpph|vid)$":
        description: A switch for that supply. Without one VPP is on and the others are off.
        $ref: /schemas/regulator/regulator.yaml#
        unevaluatedProperties: false

patternProperties:
  "^flash(@[0-9a-f]+)?$":
    description:
      The flash, by the binding of one of the parts or as a cfi-flash. Physmap
      does not bind to it.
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
