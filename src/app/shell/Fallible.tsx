import { Button } from '@mantine/core';
import { Component, type ReactNode } from 'react';
import { messageOf } from '../../core/errors';

interface State {
  readonly fault?: string;
}

/** Keeps a part that fails to draw, or whose script fails to load, from taking the whole page with it. */
export class Fallible extends Component<{ readonly children: ReactNode }, State> {
  override state: State = {};

  static getDerivedStateFromError(error: unknown): State {
    return { fault: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.fault === undefined) return this.props.children;
    return (
      <div className="section stack" role="alert" style={{ justifyItems: 'start' }}>
        <p className="fault">This part could not be shown: {this.state.fault}</p>
        <Button variant="default" onClick={() => this.setState({ fault: undefined })}>
          Try again
        </Button>
      </div>
    );
  }
}
