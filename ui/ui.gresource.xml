<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/orbitscope/Orbitscope">
    <file>banner.ui</file>
    <file>bifurcation-list.ui</file>
    <file>card.ui</file>
    <file>editor.ui</file>
    <file>export-dialog.ui</file>
    <file>figure-page.ui</file>
    <file>gallery-window.ui</file>
    <file>gtk/help-overlay.ui</file>
    <file>inspector.ui</file>
    <file>languages/orbitscope.lang</file>
    <file>languages/xppaut.lang</file>
    <file>pages.ui</file>
    <file>plot-menu.ui</file>
    <file>plot-options.ui</file>
    <file>preview.ui</file>
    <file>range-editor.ui</file>
    <file>reasons.ui</file>
    <file>sensitivities.ui</file>
    <file>sidebar.ui</file>
    <file>slider.ui</file>
    <file>style-hc.css</file>
    <file>style.css</file>
    <file>window.ui</file>
  </gresource>
</gresources>
