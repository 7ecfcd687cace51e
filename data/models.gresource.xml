<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/orbitscope/Orbitscope">
    <file>models/competition.model</file>
    <file>models/delayed-logistic.model</file>
    <file>models/fear-effect-flow.model</file>
    <file>models/fear-effect.model</file>
    <file>models/hastings-powell.model</file>
    <file>models/henon.model</file>
    <file>models/herd-flow.model</file>
    <file>models/library.ini</file>
    <file>models/logistic.model</file>
    <file>models/lorenz.model</file>
    <file>models/lotka-volterra.model</file>
    <file>models/nicholson-bailey.model</file>
    <file>models/ratio-harvest-flow.model</file>
    <file>models/ratio-harvest.model</file>
    <file>models/ricker.model</file>
    <file>models/root-response-flow.model</file>
    <file>models/root-response-transformed.model</file>
    <file>models/root-response.model</file>
    <file>models/rosenzweig-macarthur.model</file>
    <file>models/rossler.model</file>
    <file>models/spruce-budworm.model</file>
    <file>models/theta-logistic.model</file>
    <file>models/van-der-pol.model</file>
  </gresource>
</gresources>
