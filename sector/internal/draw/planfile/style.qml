<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology|Labeling" labelsEnabled="{{if .Label}}1{{else}}0{{end}}">
<renderer-v2 {{if .IsWarning}}type="singleSymbol"{{else}}type="categorizedSymbol" attr="sector"{{end}}>
<categories>
{{- range $i, $c := .Categories}}
<category symbol="{{$i}}" value="{{.Value}}" label="{{.Title}}" render="true"/>
{{- end}}
</categories>
<symbols>
{{- range $i, $c := .Categories}}
<symbol name="{{$i}}" type="{{.Symbol}}" alpha="1">
{{- if eq .Symbol "line"}}<layer class="SimpleLine" enabled="1"><Option type="Map">
<Option type="QString" name="line_color" value="{{rgb .Color}},255"/>
<Option type="QString" name="line_width" value="{{.Size}}"/>
<Option type="QString" name="capstyle" value="round"/>
<Option type="QString" name="joinstyle" value="round"/>
{{- else if eq .Symbol "fill"}}<layer class="SimpleFill" enabled="1"><Option type="Map">
<Option type="QString" name="color" value="{{rgb .Color}},{{.Opacity}}"/>
<Option type="QString" name="outline_color" value="{{rgb .Color}},160"/>
<Option type="QString" name="outline_width" value="{{.Size}}"/>
{{- else}}<layer class="SimpleMarker" enabled="1"><Option type="Map">
<Option type="QString" name="name" value="{{if .IsWarning}}triangle{{else}}circle{{end}}"/>
<Option type="QString" name="color" value="{{rgb .Color}},255"/>
<Option type="QString" name="size" value="{{.Size}}"/>
<Option type="QString" name="outline_color" value="255,255,255,255"/>
<Option type="QString" name="outline_width" value="0.2"/>
{{- end}}
</Option></layer></symbol>
{{- end}}
</symbols>
</renderer-v2>
{{- if .Label}}
<labeling type="simple"><settings>
{{- if eq .Symbol "line"}}
<text-style fieldName="{{.Label}}" fontSize="8" textColor="28,37,48,255"><text-buffer bufferDraw="1" bufferSize="0.7" bufferColor="255,255,255,255"/></text-style>
<placement placement="3" placementFlags="10" dist="0.6" maxCurvedCharAngleIn="25" maxCurvedCharAngleOut="-25"/>
<rendering drawLabels="1" mergeLines="1"/>
{{- else}}
<text-style fieldName="{{.Label}}" fontSize="10" fontWeight="75" textColor="255,255,255,255"><text-buffer bufferDraw="1" bufferSize="0.4" bufferColor="28,37,48,255"/></text-style>
<placement placement="1" quadOffset="4" priority="10"/>
<rendering drawLabels="1" displayAll="1"/>
{{- end}}
</settings></labeling>
{{- end}}
</qgis>
