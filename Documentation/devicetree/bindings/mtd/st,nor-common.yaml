# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/mtd/st,nor-common.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Common properties of ST parallel and LPC NOR flash

maintainers:
  - Stnor maintainers <maintainers@users.noreply.stnor.example>

description:
  Properties shared by the memory-mapped ST NOR families. Those that also
  appear in mtd-physmap.yaml have the same meaning here. If the compatible
  names only the part, exactly that chip must be fitted. If it also has
  "cfi-flash" as a fallback, another CFI chip may be fitted instead.

select: false

allOf:
  - $ref: mtd.yaml#
  - $ref: /schemas/memory-controllers/mc-peripheral-props.yaml#
  - not:
      required: [big-endian, little-endian]

properties:
  bank-width:
    description:
      Width of the data bus in bytes, which is device-width times the number of
      chips side by side.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [1, 2, 4]

  device-width:
    description:
      Width of one chip's data bus in bytes. If absent, it is detected.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [1, 2]

  big-endian:
    description:
      DQ0 is in the last byte of a bus word. This affects commands and query
      data, but not the contents of the array.
    type: boolean

  little-endian:
    description: DQ0 is in the first byte of a bus word.
    type: boolean

  no-unaligned-direct-access:
    description:
      The bus does not support unaligned reads, so the flash must not be
      accessed directly as memory.
    type: boolean

  linux,mtd-name:
    description: The MTD's name, as used in a partition table from the boot loader.
    $ref: /schemas/types.yaml#/definitions/string

  reset-gpios:
    description:
      RP, active low. A reset loses lock-downs and the state of volatile locks,
      so it is used only on a chip that has stopped responding.
    maxItems: 1

  power-domains:
    maxItems: 1

  st,supply-fall-us:
    description:
      Time for VPPH or VID to fall after its supply is switched off. This delay
      applies where the change cannot be detected through the chip.
    default: 250

  '#address-cells':
    const: 1

  '#size-cells':
    const: 1

required:
  - compatible
  - reg

additionalProperties: true
