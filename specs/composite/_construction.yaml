# Another component, adjusted in the same way.
extends: _manufacturing.yaml
series: {column: CEU2000000001}
