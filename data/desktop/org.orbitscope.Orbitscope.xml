<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-orbitscope-document">
    <comment>Orbitscope document</comment>
    <comment xml:lang="es">Documento de Orbitscope</comment>
    <comment xml:lang="id">Dokumen Orbitscope</comment>
    <sub-class-of type="application/json"/>
    <icon name="org.orbitscope.Orbitscope"/>
    <glob pattern="*.orbit"/>
    <magic>
      <match type="string" offset="0:32" value="&quot;orbitscope-document&quot;"/>
    </magic>
  </mime-type>
  <mime-type type="text/x-orbitscope-model">
    <comment>Orbitscope model</comment>
    <comment xml:lang="es">Modelo de Orbitscope</comment>
    <comment xml:lang="id">Model Orbitscope</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.model"/>
  </mime-type>
  <mime-type type="text/x-xppaut-ode">
    <comment>XPPAUT model</comment>
    <comment xml:lang="es">Modelo de XPPAUT</comment>
    <comment xml:lang="id">Model XPPAUT</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.ode"/>
  </mime-type>
</mime-info>
