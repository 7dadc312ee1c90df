# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/mtd/st,nor-common.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Common properties of ST parallel and LPC NOR flash

maintainers:
  - Stnor maintainers <maintainers@users.noreply.stnor.example>

description:
  What the memory-mapped ST NOR families share. The properties that
  mtd-physmap.yaml also has keep their meaning. With the part alone as its
  compatible, a node says that exactly this chip is fitted. With "cfi-flash"
  as a fallback, it says that a second source may be.

select: false

allOf:
  - $ref: mtd.yaml#
  - $ref: /schemas/memory-controllers/mc-peripheral-props.yaml#
  - not:
      required: [big-endian, little-endian]

properties:
  bank-width:
    description: Bytes on the data bus, that is device-width times the number of chips.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [1, 2, 4]

  device-width:
    description:
      Bytes of the data bus that one chip drives. Without it the chips are
      asked.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [1, 2]

  big-endian:
    description:
      DQ0 is in the last byte of a bus word. This concerns commands and query
      data, and never the array's contents.
    type: boolean

  little-endian:
    description: DQ0 is in the first byte of a bus word.
    type: boolean

  no-unaligned-direct-access:
    description: The bus cannot be read like memory, so users get no pointer into it.
    type: boolean

  linux,mtd-name:
    description: The name by which a boot loader's partition table knows the device.
    $ref: /schemas/types.yaml#/definitions/string

  reset-gpios:
    description:
      RP, active low. A reset drops lock-downs and volatile locks, so it is
      only used on a chip that has stopped answering.
    maxItems: 1

  power-domains:
    maxItems: 1

  st,supply-fall-us:
    description:
      How long VPPH or VID takes to leave the pin once its supply is switched
      off. It is waited for where the chip does not show the change.
    default: 250

  '#address-cells':
    const: 1

  '#size-cells':
    const: 1

required:
  - compatible
  - reg

additionalProperties: true
