<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="mrac" tests="{{ cases.len() }}" failures="{{ failures }}" errors="0" time="{{ self::seconds(time) }}">
  <testsuite name="mrac" tests="{{ cases.len() }}" failures="{{ failures }}" errors="0" time="{{ self::seconds(time) }}" skipped="0">
  {%- for case in cases %}
    <testcase classname="mrac" name="{{ case.name }}" file="{{ case.name }}" time="{{ self::seconds(case.time) }}"
    {%- if let Some(failure) = case.failure %}>
      <failure type="{{ failure.kind }}" message="{{ failure.summary }}">
      {%- for line in failure.text.trim_end().lines() %}{% if !loop.first %}
{% endif %}{{ line }}{% endfor -%}
      </failure>
    </testcase>
    {%- else %}/>{% endif %}
  {%- endfor %}
  </testsuite>
</testsuites>
