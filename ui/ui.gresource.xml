<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/orbitscope/Orbitscope">
    <file>bifurcation-list.ui</file>
    <file>card.ui</file>
    <file>figure-page.ui</file>
    <file>gtk/help-overlay.ui</file>
    <file>inspector.ui</file>
    <file>oc-animation-dialog.ui</file>
    <file>oc-export-dialog.ui</file>
    <file>oc-export-frame.ui</file>
    <file>oc-gallery-window.ui</file>
    <file>oc-preview.ui</file>
    <file>pages.ui</file>
    <file>plot-menu.ui</file>
    <file>plot-options.ui</file>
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
