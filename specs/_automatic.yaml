# Leaves every choice to Census's automatic procedures. A name that starts with _ is only for `extends`.
transform: {function: auto}
regression:
  aictest: [td, easter]
outlier:
automdl:
x11:
