# SPDX-License-Identifier: GPL-2.0
"""Sphinx settings for the manual on its own. A kernel tree brings its own."""

project: str = "stnor"
highlight_language: str = "none"
html_show_copyright: bool = False
