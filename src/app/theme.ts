import { createTheme, type CSSVariablesResolver } from '@mantine/core';

export const FONT_FAMILY =
  'Inter, system-ui, -apple-system, "Segoe UI", Roboto, "Noto Sans", "Liberation Sans", sans-serif';

export const theme = createTheme({
  fontFamily: FONT_FAMILY,
  fontSizes: { xs: '12px', sm: '13px', md: '13px' },
  defaultRadius: 'sm',
  // The darkest shades are those on which white text has enough contrast.
  primaryShade: 8,
  respectReducedMotion: true,
  cursorType: 'pointer',
  colors: {
    dark: [
      '#d5d9e2',
      '#b7bdcb',
      '#9aa2b4',
      '#6b7385',
      '#383e4c',
      '#2b303b',
      '#22262f',
      '#191c24',
      '#14171e',
      '#0c0e13',
    ],
  },
  components: {
    ActionIcon: { defaultProps: { variant: 'subtle', color: 'gray' } },
    Button: { defaultProps: { size: 'xs' } },
    Menu: {
      defaultProps: {
        shadow: 'md',
        position: 'bottom-start',
        offset: 4,
        transitionProps: { duration: 0 },
        withInitialFocusPlaceholder: false,
      },
    },
    Modal: {
      defaultProps: {
        centered: true,
        closeButtonProps: { 'aria-label': 'Close' },
        transitionProps: { duration: 0 },
      },
    },
    Tooltip: {
      defaultProps: {
        openDelay: 400,
        multiline: true,
        maw: 280,
        fz: 'xs',
        events: { hover: true, focus: true, touch: false },
      },
    },
  },
});

/** Mantine's own quiet and error colours fall short of a 4.5 : 1 contrast. */
export const cssVariablesResolver: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    '--mantine-color-text': '#1b1f29',
    '--mantine-color-dimmed': '#596175',
    '--mantine-color-placeholder': '#6b7385',
    '--mantine-color-error': '#bd2b1e',
    '--panel': '#f8f9fb',
    '--line': '#d9dde5',
    '--accent': '#1668b8',
    '--good': '#00704f',
    '--caution': '#945600',
  },
  dark: {
    '--mantine-color-placeholder': '#9aa2b4',
    '--mantine-color-error': '#ff8f80',
    '--panel': '#191c24',
    '--line': '#2b303b',
    '--accent': '#5cb0ff',
    '--good': '#4fd6ac',
    '--caution': '#ffc05c',
  },
});
