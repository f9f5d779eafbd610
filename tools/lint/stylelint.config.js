export default {
  extends: "stylelint-config-standard",
  rules: {
    // It compares selectors of different panels, which never match the same element.
    "no-descending-specificity": null,
  },
};
