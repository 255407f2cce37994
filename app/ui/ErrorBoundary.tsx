import { Component, type ReactNode } from 'react';
import { Button } from './Button.tsx';

interface ErrorBoundaryProps {
  /** What it holds, to begin a sentence: "The canvas". */
  name: string;
  onFailure?(error: unknown): void;
  children: ReactNode;
}

/** Keeps the failure of a part of the page from taking the rest down. */
export class ErrorBoundary extends Component<ErrorBoundaryProps, { failure?: string }> {
  override state: { failure?: string } = {};

  static getDerivedStateFromError(error: unknown): { failure: string } {
    return { failure: error instanceof Error ? error.message : String(error) };
  }

  override componentDidCatch(error: unknown): void {
    this.props.onFailure?.(error);
  }

  override render(): ReactNode {
    const { failure } = this.state;
    if (failure === undefined) return this.props.children;
    return (
      <div className="empty" role="alert">
        <strong>{this.props.name} could not be shown. Your model is unharmed.</strong>
        <span>{failure}</span>
        <div className="button-row">
          <Button onClick={() => this.setState({ failure: undefined })}>Try again</Button>
          <Button onClick={() => location.reload()}>Reload the page</Button>
        </div>
      </div>
    );
  }
}
