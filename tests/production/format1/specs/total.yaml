composite: {of: [construction.yaml, retail.yaml]}
x11:
